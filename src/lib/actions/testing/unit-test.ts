import { UserError } from '$lib/data/errors';
import { pack } from '$lib/data/packing';
import { joinPath } from '$lib/engine/paths';
import type { ActionContext, PlanningContext } from '$lib/engine/plugin/action';
import { failed, succeeded, type Result } from '$lib/engine/result';
import type { Substitute } from '$lib/engine/run-types';
import type { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { findNode, openFlow, type Pipeline } from '$lib/model/flow/flow';
import { jsonList, jsonObjects, jsonText, type JsonObject } from '$lib/model/json-document';
import { dataSetPath, dataSetUse, loadMappedRows, type DataSetUse } from './data-set';
import { differences } from './golden';

type Context = ActionContext<unknown>;

const TWEAKS: Readonly<Record<string, Substitute>> = {
  BYPASS_TRANSFORM: 'bypass',
  REMOVE_TRANSFORM: 'remove',
};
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

function pipelinePath(test: JsonObject, variables: Variables): string {
  const base = jsonText(test.basePath) || (variables.get('HOP_UNIT_TESTS_FOLDER') ?? '.');
  return joinPath(variables.resolve(base), variables.resolve(jsonText(test.pipeline_filename)));
}

async function runUnitTest(context: Context, name: string): Promise<string[]> {
  const { metadata, variables, files, log } = context;
  const test = await metadata.load('unit-test', name);
  if (!test) throw new UserError('The project has no unit test of that name.');
  if (jsonList(test.database_replacements).length > 0)
    throw new UserError('The setting database_replacements is not supported.');
  const path = pipelinePath(test, variables);
  const pipeline = await loadFile(files, path, (bytes) => openFlow('pipeline', bytes));

  const goldenSets = jsonObjects(test.golden_data_sets).map(dataSetUse);
  const nameIn = (use: DataSetUse): string => findNode(pipeline, use.transform)?.name ?? use.transform;
  const testVariables = jsonObjects(test.variableValues).map(({ key, value }) =>
    [key, value].map((text) => variables.resolve(jsonText(text))),
  );
  const result = await context.runChild({
    kind: 'pipeline',
    path,
    runConfiguration: 'local',
    variables: Object.fromEntries(testVariables),
    substitutes: await substitutesOf(context, test, pipeline),
    capture: goldenSets.map(nameIn),
  });
  if (!result.success) return [result.failure?.message ?? 'Its pipeline was stopped.'];

  if (!result.captured?.size) {
    // Hop passes such a test, and projects have some.
    if (goldenSets.length > 0)
      log.warn(
        `Unit test '${name}' checks nothing: none of its golden data sets is on a transform that ran.`,
      );
    return [];
  }
  const faults: string[] = [];
  for (const use of goldenSets) {
    if (!findNode(pipeline, use.transform)) {
      log.warn(`Unit test '${name}' has a golden data set on '${use.transform}', which its pipeline lacks.`);
      continue;
    }
    const found = differences(
      result.captured.get(nameIn(use)) ?? [],
      await loadMappedRows(context, use),
      use,
    );
    for (const sentence of found) faults.push(`At '${use.transform}', against '${use.dataSet}': ${sentence}`);
  }
  return faults;
}

async function substitutesOf(
  context: Context,
  test: JsonObject,
  pipeline: Pipeline,
): Promise<Record<string, Substitute>> {
  const substitutes = new Map<string, Substitute>();
  for (const { transform } of jsonObjects(test.golden_data_sets).map(dataSetUse))
    substitutes.set(transform, 'bypass');
  for (const use of jsonObjects(test.input_data_sets).map(dataSetUse)) {
    if (findNode(pipeline, use.transform))
      substitutes.set(use.transform, pack(await loadMappedRows(context, use)));
  }
  for (const { tweak, transformName } of jsonObjects(test.trans_test_tweaks)) {
    if (Object.hasOwn(TWEAKS, jsonText(tweak)))
      substitutes.set(jsonText(transformName), TWEAKS[jsonText(tweak)]);
  }
  // A test may still name a transform that has since gone.
  return Object.fromEntries([...substitutes].filter(([name]) => findNode(pipeline, name)));
}
