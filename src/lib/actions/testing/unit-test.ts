import { UserError } from '$lib/data/errors';
import type { ActionContext, PlanningContext } from '$lib/engine/plugin/action';
import { failed, succeeded, type Result } from '$lib/engine/result';
import { loadFile } from '$lib/engine/whole-files';
import { openFlow } from '$lib/model/flow/flow';
import { jsonObjects } from '$lib/model/json-document';
import { dataSetPath, dataSetUse, loadMappedRows } from './data-set';
import { compareWithGolden, differences } from './golden';
import { metadataOfTest, pipelinePath, setUpTest } from './test-setup';

type Context = ActionContext<unknown>;

const DIFFERENCES_SHOWN = 20;

/** Runs them all, even after one has failed. */
export async function runUnitTests(context: Context, names: readonly string[]): Promise<Result> {
  const { log, previous } = context;
  const failures: string[] = [];
  for (const name of names) {
    const faults = await runUnitTest(context, name).catch((error) => {
      if (error instanceof UserError) return [error.message];
      throw error;
    });
    const more =
      faults.length > DIFFERENCES_SHOWN
        ? [`There are ${faults.length - DIFFERENCES_SHOWN} more differences.`]
        : [];
    if (faults.length === 0) {
      log.basic(`Unit test '${name}' passed successfully`);
    } else {
      log.error([`Unit test '${name}' failed.`, ...faults.slice(0, DIFFERENCES_SHOWN), ...more].join('\n'));
      failures.push(`Unit test '${name}' failed. ${faults[0]}`);
    }
  }
  return failures.length === 0
    ? succeeded(previous)
    : failed(previous, { message: failures[0], node: context.name });
}

export async function filesOfTests(
  { metadata, variables }: PlanningContext<unknown>,
  names: readonly string[],
): Promise<string[]> {
  const paths: string[] = [];
  for (const name of names) {
    const test = await metadata.load('unit-test', name);
    if (!test) continue;
    paths.push(pipelinePath(test, variables));
    for (const use of [...jsonObjects(test.input_data_sets), ...jsonObjects(test.golden_data_sets)]) {
      const set = await metadata.load('dataset', dataSetUse(use).dataSet);
      if (set) paths.push(dataSetPath(set, variables));
    }
  }
  return paths;
}

async function runUnitTest(context: Context, name: string): Promise<string[]> {
  const { metadata, variables, files, log } = context;
  const test = await metadata.load('unit-test', name);
  if (!test) throw new UserError('The project has no unit test of that name.');
  const path = pipelinePath(test, variables);
  const pipeline = await loadFile(files, path, (bytes) => openFlow('pipeline', bytes));
  const { golden, gone, ...setup } = await setUpTest(context, test, pipeline);
  const capture = golden.map(({ transform }) => transform);
  const result = await context.runChild({
    kind: 'pipeline',
    path,
    runConfiguration: 'local',
    previous: context.previous,
    metadata: await metadataOfTest(context, test),
    ...setup,
    capture,
  });
  if (!result.success) return [result.failure?.message ?? 'Its pipeline was stopped.'];

  if (!result.captured?.size) {
    // Hop passes such a test, and projects have some.
    if (golden.length + gone.length > 0)
      log.warn(
        `Unit test '${name}' checks nothing: none of its golden data sets is on a transform that ran.`,
      );
    return [];
  }
  for (const transform of gone)
    log.warn(`Unit test '${name}' has a golden data set on '${transform}', which its pipeline lacks.`);
  const faults: string[] = [];
  for (const use of golden) {
    const received = result.captured.get(use.transform) ?? [];
    for (const sentence of differences(compareWithGolden(received, await loadMappedRows(context, use), use)))
      faults.push(`At '${use.transform}', against '${use.dataSet}': ${sentence}`);
  }
  return faults;
}
