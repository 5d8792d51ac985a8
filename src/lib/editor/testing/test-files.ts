// Storing unit tests and their data sets in the project.
import { dataSetPath } from '$lib/actions/testing/data-set';
import { setUpTest } from '$lib/actions/testing/test-setup';
import { dataSetContent } from '$lib/actions/testing/write-data-set';
import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import type { Pipeline } from '$lib/model/flow/flow';
import { jsonObjects, jsonText, type JsonObject } from '$lib/model/json-document';
import { projectPathOf } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { inProjectHome } from '../forms/file-choice';
import { readJsonFile, writeJsonFile } from '../metadata/json-file';
import { metadataPath } from '../metadata/paths';
import type { OpenProject } from '../project/open-project.svelte';
import { writersOf } from '../run/preview-choice';
import { rowsUnderTest, testContext, type GoldenCheck } from './test-runs';

export interface NewTest {
  readonly name: string;
  /** By the transform that they stand in for. */
  readonly inputs: ReadonlyMap<string, Batch>;
  /** The transforms whose incoming rows are expected. */
  readonly golden: readonly string[];
  readonly parameters: Readonly<Record<string, string>>;
}

/** The expected rows are those that the stored inputs give, since a preview may have seen more rows than it kept. */
export async function createTest(
  editor: FlowEditor,
  { name, inputs, golden, parameters }: NewTest,
): Promise<void> {
  const { project } = editor;
  const pipeline = editor.flow as Pipeline;
  const written: string[] = [];
  const addSet = async (transform: string, role: string, rows: Batch): Promise<JsonObject> => {
    if (rows.fields.length === 0) throw new UserError(`The rows of '${transform}' have no fields to keep.`);
    const set = await freeDataSet(project, `${name} - ${role} ${transform}`.replace(/[/\\:*?"<>|$%#]/g, '_'));
    written.push(...(await storeDataSet(project, set, rows)));
    const mappings = rows.fields.map((field) => ({
      transform_field: field.name,
      data_set_field: field.name,
    }));
    return { transform_name: transform, data_set_name: set.name, field_mappings: mappings, field_order: [] };
  };
  const test = {
    name,
    description: '',
    test_type: 'UNIT_TEST',
    pipeline_filename: inProjectHome(editor.path!),
    input_data_sets: [] as JsonObject[],
    golden_data_sets: golden.map((transform): JsonObject => ({ transform_name: transform })),
    trans_test_tweaks: writersOf(pipeline)
      .filter((writer) => !golden.includes(writer) && !inputs.has(writer))
      .map((transformName) => ({ transformName, tweak: 'BYPASS_TRANSFORM' })),
    variableValues: Object.entries(parameters).map(([key, value]) => ({ key, value })),
    database_replacements: [],
  };
  try {
    for (const [transform, rows] of inputs) test.input_data_sets.push(await addSet(transform, 'input', rows));
    const received = await rowsUnderTest(editor, test, await setUpTest(testContext(project), test, pipeline));
    test.golden_data_sets = [];
    for (const [transform, batches] of received) {
      const fields = batches[0]?.fields ?? editor.layout!.of(transform).input;
      test.golden_data_sets.push(await addSet(transform, 'golden', Batch.concat(fields, batches)));
    }
    await writeJsonFile(project.files, metadataPath(project, 'unit-test', name), undefined, test);
  } catch (error) {
    for (const path of written) await project.files.remove(path);
    throw error;
  } finally {
    await project.listFiles();
  }
}

/** Makes the rows that came the golden ones. */
export async function acceptRows(project: OpenProject, { use, actual }: GoldenCheck): Promise<void> {
  const set = (await project.metadata.load('dataset', use.dataSet))!;
  const stored = jsonObjects(set.dataset_fields).map((field) => jsonText(field.field_name));
  const columns = stored.map((name) => {
    const column = use.mappings.findIndex(({ setField }) => setField.toLowerCase() === name.toLowerCase());
    if (column < 0)
      throw new UserError(
        `The data set's field '${name}' is not part of this test, so its values would be lost.`,
      );
    return column;
  });
  const fields = columns.map((column, index) => ({ ...actual.fields[column], name: stored[index] }));
  await storeDataSet(
    project,
    set,
    new Batch(
      fields,
      columns.map((column) => actual.column(column)),
      actual.length,
    ),
  );
}

async function freeDataSet(project: OpenProject, wanted: string): Promise<JsonObject> {
  for (let number = 1; ; number++) {
    const name = number > 1 ? `${wanted} ${number}` : wanted;
    const set = { name, description: '', base_filename: `${name}.csv`, folder_name: '' };
    const taken = await Promise.all(pathsOf(project, set).map((path) => project.files.info(path)));
    if (!taken.some(Boolean)) return set;
  }
}

function pathsOf(project: OpenProject, set: JsonObject): [description: string, rows: string] {
  const { files, variables } = testContext(project);
  const rows = projectPathOf(files.resolve(dataSetPath(set, variables)));
  if (rows === undefined) throw new UserError('The data set folder of this project lies outside it.');
  return [metadataPath(project, 'dataset', jsonText(set.name)), rows];
}

async function storeDataSet(project: OpenProject, set: JsonObject, rows: Batch): Promise<string[]> {
  const [description, data] = pathsOf(project, set);
  const { fields, csv } = dataSetContent(rows);
  const comments = jsonObjects(set.dataset_fields).map((field) => field.field_comment);
  const described = fields.map((field, index) => ({ ...field, field_comment: comments[index] ?? '' }));
  await project.files.write(data, encodeUtf8(csv));
  await writeJsonFile(project.files, description, await readJsonFile(project.files, description), {
    ...set,
    dataset_fields: described,
  });
  return [description, data];
}
