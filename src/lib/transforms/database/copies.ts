// Work that one of a run's copies does for all.
import type { TransformContext } from '$lib/engine/plugin/transform';

const POLL_MS = 5;

/** The first to come with this name does `work`, and the others wait for it. So `work` must not wait for a hop. */
export async function onceInRun(
  context: TransformContext<unknown>,
  name: string,
  work: () => Promise<void>,
): Promise<void> {
  const { pipeline } = context;
  // No counter that a user names has a line break.
  const [begun, done] = [`begun\n${name}`, `done\n${name}`];
  if ((await pipeline.reserve(begun, 1)) === 0) {
    await work();
    await pipeline.reserve(done, 1);
  }
  while ((await pipeline.reserve(done, 0)) === 0) await context.sleep(POLL_MS);
}
