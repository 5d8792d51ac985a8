import { UserError } from '$lib/data/errors';
import type { ReadableFile } from '$lib/engine/host';
import { parquetMetadata, parquetSchema, type DecodedArray, type RowGroup, type SchemaTree } from 'hyparquet';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { getTreePath } from 'hyparquet/src/schema.js';
import { bytesAt } from '../reading';
import { asStored, jsonOf, latin1, type Meaning, type Stored } from '../stored-values';
import { meaningOf } from './meanings';
import { pagesOf } from './pages';

export interface ParquetColumn {
  readonly name: string;
  readonly meaning: Meaning;
}

/** Some rows: an array for each column that was asked for. */
export interface Slice {
  readonly length: number;
  readonly columns: readonly (Stored | null)[][];
}

export interface ParquetFile {
  readonly columns: readonly ParquetColumn[];
  readonly rowCount: number;
  slices(names: readonly string[], rowsAtATime: number): AsyncIterable<Slice>;
}

const MAX_FOOTER_BYTES = 2 ** 28;

function isNested({ children, element }: SchemaTree): boolean {
  return children.length > 0 || element.repetition_type === 'REPEATED';
}

async function footerOf(file: ReadableFile): Promise<ArrayBuffer> {
  const end = await bytesAt(file, Math.max(file.size - 8, 0), 8);
  const mark = latin1(end.subarray(4));
  if (mark === 'PARE') throw new UserError('it is encrypted');
  if (mark !== 'PAR1') throw new UserError('it is not a Parquet file, or is cut short');
  const size = new DataView(end.buffer).getUint32(0, true) + 8;
  if (size > Math.min(file.size, MAX_FOOTER_BYTES)) throw new Error('its index has an impossible size');
  return (await bytesAt(file, file.size - size, size)).buffer;
}

/** A list, map or record is read as JSON. */
export async function openParquet(file: ReadableFile): Promise<ParquetFile> {
  const metadata = parquetMetadata(await footerOf(file), { geoparquet: false });
  const root = parquetSchema(metadata);
  const rowCount = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (rowCount !== Number(metadata.num_rows)) throw new Error('its counts of rows disagree');
  return {
    columns: root.children.map((tree) => ({
      name: tree.element.name,
      meaning: isNested(tree) ? asStored('JSON') : meaningOf(tree.element),
    })),
    rowCount,
    async *slices(names, rowsAtATime) {
      for (const group of metadata.row_groups) {
        if (group.num_rows === 0n) continue;
        const cursors: Cursor[] = [];
        for (const name of names) cursors.push(new Cursor(name, await valuesOf(file, root, group, name)));
        for (let left = Number(group.num_rows); left > 0; left -= rowsAtATime) {
          const length = Math.min(left, rowsAtATime);
          yield { length, columns: cursors.map((cursor) => cursor.take(length)) };
        }
      }
    },
  };
}

class Cursor {
  private page: DecodedArray = [];
  private at = 0;

  constructor(
    private readonly name: string,
    private readonly pages: Iterator<DecodedArray>,
  ) {}

  take(count: number): (Stored | null)[] {
    const values = new Array(count);
    for (let row = 0; row < count; row++) {
      while (this.at === this.page.length) {
        this.page = this.pages.next().value;
        this.at = 0;
        if (!this.page) throw new Error(`the column '${this.name}' has too few values`);
      }
      values[row] = this.page[this.at++];
      if (values[row] === undefined) throw new Error(`the column '${this.name}' names a value that it lacks`);
    }
    return values;
  }
}

/** A value within a nested one. It may end up as the key of a map. */
class Leaf {
  constructor(readonly json: string) {}

  toString(): string {
    return this.json.startsWith('"') ? JSON.parse(this.json) : this.json;
  }
}

function printed(value: unknown): string {
  if (value instanceof Leaf) return value.json;
  if (value === null || value === undefined) return 'null';
  if (Array.isArray(value)) return `[${value.map(printed).join(',')}]`;
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${printed(member)}`);
  return `{${members.join(',')}}`;
}

async function valuesOf(
  file: ReadableFile,
  root: SchemaTree,
  group: RowGroup,
  name: string,
): Promise<Iterator<DecodedArray>> {
  const tree = getTreePath(root, [name])[1];
  if (tree.element.logical_type?.type === 'VARIANT')
    throw new UserError(`the column '${name}' is a variant, which cannot be read`);
  const chunks = group.columns.flatMap(({ meta_data: chunk }) =>
    chunk?.path_in_schema[0] === name ? chunk : [],
  );
  if (chunks.length === 0) throw new Error(`a row group lacks the column '${name}'`);
  if (!isNested(tree)) return pagesOf(file, chunks[0], [root, tree]);
  const leaves = new Map<string, DecodedArray>();
  for (const chunk of chunks) {
    const path = getTreePath(root, chunk.path_in_schema);
    const meaning = meaningOf(path.at(-1)!.element);
    const wrapped = (value: unknown): unknown =>
      Array.isArray(value)
        ? value.map(wrapped)
        : value === null || value === undefined
          ? value
          : new Leaf(jsonOf(meaning, value as Stored));
    const pages = [...(await pagesOf(file, chunk, path))];
    leaves.set(
      chunk.path_in_schema.join('.'),
      pages.flatMap((page) => Array.from(page as unknown[], wrapped)),
    );
  }
  assembleNested(leaves, tree, DEFAULT_PARSERS);
  const texts = Array.from(leaves.get(name) as unknown[], (value) =>
    value === null || value === undefined ? null : printed(value),
  );
  return [texts].values();
}
