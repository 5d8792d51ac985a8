// What a unit test's metadata asks of a run.
import { pack } from '$lib/data/packing';
import { joinPath } from '$lib/engine/paths';
import type { ActionContext } from '$lib/engine/plugin/action';
import type { MetadataStore } from '$lib/engine/project/metadata';
import type { Substitute } from '$lib/engine/run-types';
import type { Variables, VariableValues } from '$lib/engine/variables';
import { storedConnection, CONNECTION_TYPE } from '$lib/formats/sql/connection';
import { findNode, type Pipeline } from '$lib/model/flow/flow';
import { jsonObjects, jsonText, type JsonObject } from '$lib/model/json-document';
import { dataSetUse, loadMappedRows, type DataSetUse } from './data-set';

export type TestContext = Pick<ActionContext, 'metadata' | 'variables' | 'files'>;

export interface TestSetup {
  readonly variables: VariableValues;
  readonly substitutes: Record<string, Substitute>;
  /** Those on transforms that the pipeline has, under their true names. */
  readonly golden: readonly DataSetUse[];
  /** The transforms that have a golden data set, and have since gone. */
  readonly gone: readonly string[];
}

const TWEAKS: Readonly<Record<string, Substitute>> = {
  BYPASS_TRANSFORM: 'bypass',
  REMOVE_TRANSFORM: 'remove',
};

export function pipelinePath(test: JsonObject, variables: Variables): string {
  const base = jsonText(test.basePath) || (variables.get('HOP_UNIT_TESTS_FOLDER') ?? '.');
  return joinPath(variables.resolve(base), variables.resolve(jsonText(test.pipeline_filename)));
}

/** The metadata that the test's pipeline sees: each replaced connection has its replacement's settings. */
export async function metadataOfTest(
  { metadata, variables }: Pick<TestContext, 'metadata' | 'variables'>,
  test: JsonObject,
): Promise<MetadataStore> {
  const replaced = jsonObjects(test.database_replacements).map(async (pair) => {
    const [name, other] = [pair.original_connection, pair.replacement_connection].map((text) =>
      variables.resolve(jsonText(text)),
    );
    // A misspelt name would leave the test on the real database.
    await storedConnection(metadata, name);
    return { ...(await storedConnection(metadata, other)), name };
  });
  return metadata.overridden(CONNECTION_TYPE, await Promise.all(replaced));
}

export async function setUpTest(
  context: TestContext,
  test: JsonObject,
  pipeline: Pipeline,
): Promise<TestSetup> {
  const golden = jsonObjects(test.golden_data_sets).map(dataSetUse);
  const substitutes = new Map<string, Substitute>(golden.map(({ transform }) => [transform, 'bypass']));
  for (const use of jsonObjects(test.input_data_sets).map(dataSetUse)) {
    if (findNode(pipeline, use.transform))
      substitutes.set(use.transform, pack(await loadMappedRows(context, use)));
  }
  for (const { tweak, transformName } of jsonObjects(test.trans_test_tweaks)) {
    if (Object.hasOwn(TWEAKS, jsonText(tweak)))
      substitutes.set(jsonText(transformName), TWEAKS[jsonText(tweak)]);
  }
  const variables = jsonObjects(test.variableValues).map(({ key, value }) =>
    [key, value].map((text) => context.variables.resolve(jsonText(text))),
  );
  return {
    variables: Object.fromEntries(variables),
    // A test may still name a transform that has since gone.
    substitutes: Object.fromEntries([...substitutes].filter(([name]) => findNode(pipeline, name))),
    golden: golden.flatMap((use) => {
      const node = findNode(pipeline, use.transform);
      return node ? { ...use, transform: node.name } : [];
    }),
    gone: golden.map(({ transform }) => transform).filter((name) => !findNode(pipeline, name)),
  };
}
