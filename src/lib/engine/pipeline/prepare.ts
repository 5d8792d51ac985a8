import type { Pipeline } from '$lib/model/flow/flow';
import type { Databases } from '../database/access';
import { failureAt, RunFailure } from '../failure';
import type { BaseRun } from '../flow-run';
import { Stopped } from '../gate';
import { Logger } from '../log';
import { resolveSettings } from '../resolve-settings';
import type { PipelinePlan } from './executor';

/** Calls each `prepare`, in the order of the file, and gives by transform what those gave that did something. */
export async function prepareTransforms(
  { runtime, launch, scope, log }: BaseRun<Pipeline>,
  plan: PipelinePlan,
  databases: Databases,
): Promise<Map<string, unknown>> {
  const prepared = new Map<string, unknown>();
  const place = (name: string): number => launch.flow.nodes.findIndex((node) => node.name === name);
  const preparing = plan.transforms
    .filter(({ type, standIn }) => !standIn && runtime.catalogue.transforms.get(type)!.prepare)
    .sort((a, b) => place(a.name) - place(b.name));
  for (const { name, type, settings } of preparing) {
    const declaration = runtime.catalogue.transforms.get(type)!;
    try {
      const result = await declaration.prepare!({
        settings: resolveSettings(declaration.settings, settings, scope.variables),
        variables: scope.variables,
        log: new Logger(log.sink, log.level, `${name}.0`, name),
        files: runtime.host.files,
        metadata: runtime.metadata,
        databases,
      });
      if (result !== undefined) prepared.set(name, result);
    } catch (error) {
      if (error instanceof Stopped) throw error;
      throw new RunFailure(failureAt({ file: plan.path, noun: 'Transform', node: name }, error));
    }
  }
  return prepared;
}
