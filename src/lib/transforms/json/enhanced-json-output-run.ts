import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { readJson, type JsonTree } from '$lib/data/json-text';
import type { Row } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { PLAIN_STYLE } from '$lib/formats/json/value';
import { DocumentFiles } from '../documents/document-files';
import { printedBatches } from '../documents/row-texts';
import type { EnhancedJsonSettings } from './enhanced-json-output';
import { JsonList, type Members } from './json-list';
import { jsonTexts } from './json-texts';

type Context = TransformContext<EnhancedJsonSettings>;

/** The longest JSON that is kept for the new field where only a file was asked for. */
const MAX_UNASKED_CHARACTERS = 1 << 24;

const keyOf = ({ name, element }: { name: string; element: string }): string =>
  PLAIN_STYLE.string(element || name);

export async function writeGroups(context: Context): Promise<void> {
  const { settings, input } = context;
  const keyIndexes = settings.keys.map(({ name }) => requireField(input.fields, name));
  const groups = new Groups(context);
  const print = (batch: Batch, report: ReportProblem) => ({
    items: itemsOf(batch, settings, report),
    keys: keyIndexes.map((index) => jsonTexts(batch, index, PLAIN_STYLE, report)),
  });
  let previous: Row | undefined;
  for await (const [batch, { items, keys }] of printedBatches(context, print)) {
    for (let row = 0; row < batch.length; row++) {
      const values = keyIndexes.map((index) => batch.value(row, index));
      if (!previous || values.some((value, at) => !isSame(value, previous![at]))) {
        if (previous) await groups.end();
        groups.begin(
          (previous = values),
          keys.map((texts) => texts[row] ?? 'null'),
        );
      }
      const waiting = groups.add(items[row]);
      if (waiting) await waiting;
    }
    context.count('output', batch.length);
    await groups.flush();
  }
  if (previous) await groups.end();
  await groups.close();
}

function isSame(a: Row[number], b: Row[number]): boolean {
  return a === b || (a !== null && b !== null && typeof a === 'object' && `${a}` === `${b}`);
}

function itemsOf(batch: Batch, { fields }: EnhancedJsonSettings, report: ReportProblem): Members[] {
  const items = Array.from({ length: batch.length }, (): Members => new Map());
  for (const field of fields) {
    const [index, key] = [requireField(batch.fields, field.name), keyOf(field)];
    const isJson = field.isJson && ['String', 'JSON'].includes(batch.fields[index].type);
    const values = isJson ? fragmentsOf(batch, index, report) : jsonTexts(batch, index, PLAIN_STYLE, report);
    values.forEach((value, row) => {
      if (value instanceof Map && field.merges) for (const member of value) items[row].set(...member);
      else if (value !== null || !(field.omitNull || isJson)) items[row].set(key, value ?? 'null');
    });
  }
  return items;
}

function fragmentsOf(batch: Batch, index: number, report: ReportProblem): (JsonTree | null)[] {
  const column = formatColumn(batch.column(index), batch.fields[index], report);
  return Array.from({ length: batch.length }, (_, row) => {
    const text = textAt(column, row);
    try {
      return text?.trim() ? readJson(text) : null;
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field: batch.fields[index].name, value: text, message: error.message });
      return null;
    }
  });
}

/** Gives a row for each group, and fills the files: with the rows, or where there are keys with the groups. */
class Groups {
  private readonly files: DocumentFiles | undefined;
  private readonly inFile: JsonList;
  private readonly inGroup: JsonList;
  private readonly isGrouped: boolean;
  /** With no keys and no split, the file is the one group's JSON. */
  private readonly isCopy: boolean;
  private readonly givesRows: boolean;
  private key = { values: [] as Row, texts: [] as string[] };
  private json: string | null = '';
  private length = 0;
  private rowsInFile = 0;
  private ready: Row[] = [];

  constructor(private readonly context: Context) {
    const { settings } = context;
    const { operation, splitEvery } = settings;
    const files = (this.files =
      operation === 'outputvalue' ? undefined : new DocumentFiles(context, settings));
    this.isGrouped = settings.keys.length > 0;
    this.isCopy = !this.isGrouped && splitEvery <= 0;
    this.givesRows = operation !== 'writetofile' || this.isGrouped || this.isCopy;
    const longest = operation === 'writetofile' && !this.isGrouped ? MAX_UNASKED_CHARACTERS : Infinity;
    this.inFile = new JsonList(this.isGrouped ? { ...settings, byColumn: false } : settings, (text) =>
      files!.add(text),
    );
    this.inGroup = new JsonList(settings, (text) => {
      if (this.isCopy) files?.add(text);
      this.length += text.length;
      this.json = this.length > longest ? null : this.json + text;
    });
  }

  begin(values: Row, texts: string[]): void {
    [this.key, this.json, this.length] = [{ values, texts }, '', 0];
  }

  /** Gives a promise only where a file must be opened, which spares most rows the wait. */
  add(item: Members): Promise<void> | undefined {
    const put = (): undefined => {
      if (this.givesRows) this.inGroup.add(item);
      this.rowsInFile++;
      if (this.files && !this.isGrouped && !this.isCopy) this.addToFile(item);
    };
    return this.files && this.rowsInFile === 0 ? this.open().then(put) : put();
  }

  async end(): Promise<void> {
    const { settings, batchRows } = this.context;
    if (!this.givesRows) return;
    this.inGroup.end();
    this.ready.push([...this.key.values, this.json, BigInt(this.length)]);
    if (this.files && this.isGrouped) {
      const whole = readJson(this.json!);
      const members: Members = new Map(settings.keys.map((key, at) => [keyOf(key), this.key.texts[at]]));
      const value = settings.block ? [...(whole as Members).values()][0] : whole;
      this.addToFile(members.set(PLAIN_STYLE.string(settings.result), value));
    }
    if (this.ready.length >= batchRows) await this.flush();
  }

  async flush(): Promise<void> {
    await this.files?.flush();
    if (this.ready.length > 0)
      await this.context.output.write(Batch.fromRows(this.context.outputFields, this.ready.splice(0)));
  }

  /** The file is in place before the last row goes on. */
  async close(): Promise<void> {
    if (this.inFile.rows > 0) this.inFile.end();
    if (this.files?.count === 0 && !this.context.settings.skipIfNoRows) await this.open();
    await this.files?.commit();
    await this.flush();
  }

  private open(): Promise<void> {
    return this.files!.open(this.context.settings.splitEvery > 0 ? this.files!.count : undefined);
  }

  private addToFile(item: Members): void {
    const { splitEvery } = this.context.settings;
    this.inFile.add(item);
    if (splitEvery <= 0 || this.rowsInFile < splitEvery) return;
    this.inFile.end();
    this.rowsInFile = 0;
  }
}
