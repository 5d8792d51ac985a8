import type { Batch } from '$lib/data/batch';
import type { Call } from '$lib/engine/plugin/call';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { requireSuccess } from './called-file';

/** Runs a pipeline while `rows` go into it, and writes what comes out as `reshape` gives it. */
export async function streamThrough(
  context: TransformContext<unknown>,
  call: Call,
  rows: AsyncIterable<Batch> | undefined,
  reshape: (batch: Batch) => Batch = (batch) => batch,
): Promise<void> {
  const child = context.pipeline.call(call);
  const feed = async (): Promise<void> => {
    for await (const batch of rows ?? []) await child.feed(batch);
    await child.feed();
  };
  const drain = async (): Promise<void> => {
    for (let batch; (batch = await child.read());) await context.output.write(reshape(batch));
    requireSuccess(call.path, await child.finished);
  };
  await Promise.all([feed(), drain()]);
}
