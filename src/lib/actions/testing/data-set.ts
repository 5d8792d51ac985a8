// A data set is a metadata object that describes a CSV file. A unit test ties one to a transform.
import { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { UserError } from '$lib/data/errors';
import { makeField, parseValueType, requireField, type Field } from '$lib/data/field';
import { joinPath } from '$lib/engine/paths';
import type { ActionContext } from '$lib/engine/plugin/action';
import type { Variables } from '$lib/engine/variables';
import { readColumns } from '$lib/formats/csv/columns';
import { CsvReader } from '$lib/formats/csv/reader';
import { CsvScanner } from '$lib/formats/csv/scanner';
import { UTF_8 } from '$lib/formats/text/encodings';
import { TextSource } from '$lib/formats/text/text-source';
import { jsonList, jsonObjects, jsonText, type JsonObject } from '$lib/model/json-document';

const ROWS_PER_READ = 1024;

export interface DataSetUse {
  readonly transform: string;
  readonly dataSet: string;
  readonly mappings: readonly { readonly transformField: string; readonly setField: string }[];
  /** Fields of the data set. */
  readonly order: readonly string[];
}

export function dataSetUse(stored: JsonObject): DataSetUse {
  return {
    transform: jsonText(stored.transform_name),
    dataSet: jsonText(stored.data_set_name),
    mappings: jsonObjects(stored.field_mappings).map((mapping) => ({
      transformField: jsonText(mapping.transform_field),
      setField: jsonText(mapping.data_set_field),
    })),
    order: jsonList(stored.field_order).map(jsonText).filter(Boolean),
  };
}

/** The set's rows in the order asked for: a column per mapping, under the name that the transform uses. */
export async function loadMappedRows(context: Reach, use: DataSetUse): Promise<Batch> {
  if (use.mappings.length === 0)
    throw new UserError(`No field of the data set '${use.dataSet}' is mapped to '${use.transform}'.`);
  const set = sortedBy(await loadDataSet(context, use.dataSet), use.order);
  const positions = use.mappings.map(({ setField }) => requireField(set.fields, setField));
  const fields = positions.map((position, index) => ({
    ...set.fields[position],
    name: use.mappings[index].transformField,
  }));
  return new Batch(
    fields,
    positions.map((position) => set.column(position)),
    set.length,
  );
}

export function sortedBy(batch: Batch, names: readonly string[]): Batch {
  const keys = names.map((name) => {
    const index = requireField(batch.fields, name);
    return { index, compare: valueComparator(batch.fields[index], batch.fields[index]) };
  });
  const values = batch.rows();
  const compareRows = (a: number, b: number): number =>
    keys.reduce((order, { index, compare }) => order || compare(values[a][index], values[b][index]), 0);
  return batch.take(Int32Array.from([...values.keys()].sort(compareRows)));
}

export function dataSetPath(stored: JsonObject, variables: Variables): string {
  const folder = jsonText(stored.folder_name) || (variables.get('HOP_DATASETS_FOLDER') ?? '.');
  return joinPath(variables.resolve(folder), variables.resolve(jsonText(stored.base_filename)));
}

type Reach = Pick<ActionContext<unknown>, 'metadata' | 'variables' | 'files'>;

export async function describeDataSet(
  { metadata, variables }: Reach,
  name: string,
): Promise<{ path: string; fields: Field[] }> {
  const stored = await metadata.load('dataset', name);
  if (!stored) throw new UserError(`There is no data set called '${name}'.`);
  return { path: dataSetPath(stored, variables), fields: jsonObjects(stored.dataset_fields).map(fieldOf) };
}

async function loadDataSet(context: Reach, name: string): Promise<Batch> {
  const { path, fields } = await describeDataSet(context, name);
  const batches: Batch[] = [];
  for await (const batch of readDataSet(context, path, fields)) batches.push(batch);
  return Batch.concat(fields, batches);
}

export async function* readDataSet(
  { files }: Reach,
  path: string,
  fields: readonly Field[],
): AsyncIterable<Batch> {
  const source = await TextSource.open(await files.openRead(path), UTF_8);
  const scanner = new CsvScanner({ separator: ',', enclosure: '"' }, fields.length, ROWS_PER_READ);
  const place = (line: number): string => `line ${line} of ${path}`;
  const reader = new CsvReader(source.stream(), scanner, place);
  // The first line names the columns, but they are read by position.
  await reader.next(1);
  while (await reader.next(ROWS_PER_READ)) {
    const columns = readColumns(
      scanner,
      fields,
      { encoding: source.encoding, lazy: false },
      ({ row, field, message }) => {
        throw new UserError(`In ${place(scanner.lines[row])}, field '${field}': ${message}`);
      },
    );
    // As in Hop, an empty String is not null.
    const filled = columns.map((column, index) =>
      fields[index].type === 'String' ? { ...column, validity: null } : column,
    );
    yield new Batch(fields, filled, scanner.rows);
  }
}

function fieldOf(stored: JsonObject): Field {
  return makeField(jsonText(stored.field_name), parseValueType(jsonText(stored.field_type)), {
    length: Number(stored.field_length ?? -1),
    precision: Number(stored.field_precision ?? -1),
    mask: jsonText(stored.field_format),
    comment: jsonText(stored.field_comment) || undefined,
  });
}
