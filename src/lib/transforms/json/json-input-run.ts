import { findField } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { select, selectOne, sharedList } from '$lib/formats/json/path';
import { parsePath, type JsonPath } from '$lib/formats/json/path-syntax';
import { jsonItems, jsonPieces } from '$lib/formats/json/stream';
import { PLAIN_STYLE, SLASH_STYLE, type Json, type JsonStyle } from '$lib/formats/json/value';
import { DocumentError, type TextPieces } from '$lib/formats/text/text-pieces';
import { readDocuments } from '../documents/read-documents';
import type { DocumentRecord } from '../documents/record-writer';
import { jsonCell } from './json-cells';
import type { JsonInputSettings } from './json-input';

type Context = TransformContext<JsonInputSettings>;

export function readJson(context: Context): Promise<void> {
  const reader = new JsonRecords(context);
  return readDocuments(context, {
    errorRows: { code: 'JsonInput001', carry: 'input' },
    decode: jsonPieces,
    records: (pieces) => reader.records(pieces),
    whenEmpty: [{ cells: [] }],
  });
}

class JsonRecords {
  private readonly paths: JsonPath[];
  private readonly list: ReturnType<typeof sharedList>;
  private readonly style: JsonStyle;
  private readonly dropsNullRows: boolean;

  constructor(private readonly context: Context) {
    const { settings, variables, input } = context;
    this.paths = settings.fields.map(({ path }) => parsePath(variables.expand(path)));
    this.list = this.paths.length > 0 ? sharedList(this.paths) : undefined;
    const source = settings.fromField
      ? input.fields[findField(input.fields, settings.sourceField)]
      : undefined;
    this.style = source?.type === 'JSON' ? PLAIN_STYLE : SLASH_STYLE;
    this.dropsNullRows = /^(n|no|false)$/i.test(variables.get('HOP_JSON_INPUT_INCLUDE_NULLS') ?? '');
  }

  async *records(pieces: TextPieces): AsyncGenerator<DocumentRecord[]> {
    const ready: DocumentRecord[] = [];
    const begin = (): DocumentRows => new DocumentRows(this.context.settings, this.dropsNullRows, ready);
    let document = begin();
    let isBlank = true;
    for await (const items of jsonItems(pieces, this.list?.place)) {
      for (const { value, line } of items) {
        isBlank = false;
        if (value === undefined) {
          document.end(line);
          document = begin();
        } else {
          for (const record of this.list ? this.ofItem(value, line) : this.ofDocument(value, line))
            document.add(record);
        }
      }
      yield ready.splice(0);
    }
    if (isBlank) document.end();
    yield ready;
  }

  private ofItem(item: Json, line: number): DocumentRecord[] {
    const scope = { root: item, missingIsNull: this.context.settings.missingIsNull };
    const values = this.list!.rests.map((steps) => selectOne(steps, item, scope));
    return values.some((value) => value !== undefined) ? [this.recordOf(values, line)] : [];
  }

  private ofDocument(root: Json, line: number): DocumentRecord[] {
    const { fields, missingIsNull } = this.context.settings;
    const lists = this.paths.map(({ steps }) => select(steps, root, { root, missingIsNull }));
    const first = lists.findIndex((list) => list.length > 0);
    const count = lists[first]?.length ?? 0;
    const other = lists.findIndex((list) => list.length > 0 && list.length !== count);
    if (other >= 0) {
      const [a, b] = [first, other].map((index) => `${fields[index].path} finds ${lists[index].length}`);
      throw new DocumentError(`All paths must find the same number of values, but ${a} and ${b}.`, line);
    }
    return Array.from({ length: count }, (_, row) =>
      this.recordOf(
        lists.map((list) => list[row]),
        count === 1 ? line : undefined,
      ),
    );
  }

  private recordOf(values: (Json | undefined)[], line?: number): DocumentRecord {
    const { fields } = this.context.settings;
    return { cells: values.map((value, index) => jsonCell(value, fields[index].type, this.style)), line };
  }
}

/** Hop's rules for the rows of one document. */
class DocumentRows {
  /** The fields that must still find a value. Rows are held until they have. */
  private unseen: number[];
  private held: DocumentRecord[] = [];
  private found = 0;
  private dropped = 0;

  constructor(
    private readonly settings: JsonInputSettings,
    private readonly dropsNullRows: boolean,
    private readonly ready: DocumentRecord[],
  ) {
    this.unseen = settings.allowMissing ? [] : [...settings.fields.keys()];
  }

  add(record: DocumentRecord): void {
    this.found++;
    if (this.dropsNullRows && record.cells.every((cell) => cell === null)) return void this.dropped++;
    if (this.unseen.length === 0) return void this.ready.push(record);
    this.held.push(record);
    this.unseen = this.unseen.filter((index) => record.cells[index] === null);
    if (this.unseen.length === 0) for (const held of this.held.splice(0)) this.ready.push(held);
  }

  end(line?: number): void {
    if (this.unseen.length > 0) {
      const { name, path } = this.settings.fields[this.unseen[0]];
      throw new DocumentError(`The path ${path} of the field '${name}' finds no value.`, line);
    }
    // A document with no values at all, or with one row of nulls, still gives a row.
    if (this.found <= 1 && this.found === this.dropped) this.ready.push({ cells: [], line });
  }
}
