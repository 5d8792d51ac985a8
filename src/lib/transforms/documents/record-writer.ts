// Makes rows of the records that documents give, with the fields of their sources.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { parseColumn } from '$lib/data/column-text';
import { textParser } from '$lib/data/convert';
import { UserError, ValueError, type ReportProblem, type RowProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { FoundFile } from '$lib/engine/file-walk';
import { sendSettled } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { DocumentError } from '$lib/formats/text/text-pieces';
import { fileValues } from '../files/file-fields';
import { keptIndexes, type DocumentSettings } from './document-settings';

export interface Source {
  /** For messages. */
  readonly name: string;
  readonly file?: FoundFile;
  /** The incoming row, if there is one. */
  readonly batch?: Batch;
  readonly row?: number;
}

export interface DocumentRecord {
  /** One for each listed field. Text is read by the field's format, and anything else is of its type already. */
  readonly cells: Value[];
  /** Where it starts, if that is known. */
  readonly line?: number;
}

export interface ErrorRows {
  readonly code: string;
  /** The fields of the error hop. */
  readonly carry: 'input' | 'output';
}

/** Rows that hold whole documents go on in smaller batches. */
const MAX_HELD_CHARACTERS = 1 << 24;

export class RecordWriter {
  private records: DocumentRecord[] = [];
  private sources: Source[] = [];
  private characters = 0;
  private written = 0;
  private previous: Value[] = [];
  private readonly kept: number[];
  private readonly repeated: number[];

  constructor(
    private readonly context: TransformContext<DocumentSettings>,
    private readonly errorRows: ErrorRows,
  ) {
    const { settings, input } = context;
    this.kept = keptIndexes(settings, input.fields);
    this.repeated = settings.fields.flatMap(({ repeat }, index) => (repeat ? index : []));
  }

  get isFull(): boolean {
    const { limit } = this.context.settings;
    return limit > 0 && this.written + this.records.length >= limit;
  }

  /** Flush before a source from another incoming batch. */
  async add(source: Source, records: readonly DocumentRecord[]): Promise<void> {
    const carried = this.kept.reduce(
      (sum, index) => sum + cellSize(source.batch!.stored[index], source.row!),
      0,
    );
    for (const record of records) {
      if (this.isFull) return;
      for (const index of this.repeated)
        if ((record.cells[index] ?? '') === '') record.cells[index] = this.previous[index] ?? null;
      this.previous = record.cells;
      this.records.push(record);
      this.sources.push(source);
      this.characters += carried;
      if (this.records.length >= this.context.batchRows || this.characters > MAX_HELD_CHARACTERS)
        await this.flush();
    }
  }

  /** Sends a document that cannot be read down the error hop, or fails the run. */
  async reject(source: Source, error: DocumentError): Promise<void> {
    await this.flush();
    const message = error.within(source.name);
    if (!this.context.hasErrorHop) throw new UserError(message);
    const batch = this.batchOf([{ cells: [] }], [source], () => {});
    const problems = this.context.problems(this.errorBatch(batch, [source]));
    const field = source.batch ? this.context.settings.sourceField : '';
    problems.report({ row: 0, field, message, code: this.errorRows.code });
    await problems.settle(batch);
  }

  async flush(): Promise<void> {
    const { context, records, sources } = this;
    if (records.length === 0) return;
    [this.records, this.sources, this.characters] = [[], [], 0];
    const found: RowProblem[] = [];
    const batch = this.batchOf(records, sources, (problem) => found.push(problem));
    this.written += batch.length;
    context.count('input', batch.length);
    if (found.length === 0) return context.output.write(batch);
    const problems = context.problems(this.errorBatch(batch, sources), (row) =>
      records[row].line ? `line ${records[row].line} of ${sources[row].name}` : sources[row].name,
    );
    for (const problem of found) problems.report({ ...problem, code: this.errorRows.code });
    await sendSettled(problems, batch, (rows) => context.output.write(rows));
  }

  private errorBatch(output: Batch, sources: Source[]): Batch {
    if (this.errorRows.carry === 'output') return output;
    const { fields } = this.context.input;
    return (
      sources[0].batch?.take(rowsOf(sources)) ??
      Batch.fromRows(
        fields,
        sources.map(() => []),
      )
    );
  }

  private batchOf(records: DocumentRecord[], sources: Source[], report: ReportProblem): Batch {
    const { settings, outputFields } = this.context;
    const rows = rowsOf(sources);
    const columns = this.kept.map((index) => takeColumn(sources[0].batch!.stored[index], rows));
    const add = (valueOf: (row: number) => Value): number =>
      columns.push(buildColumn(outputFields[columns.length].type, records.length, valueOf));
    for (const index of settings.fields.keys()) {
      const cells = records.map(({ cells }) => cells[index] ?? null);
      columns.push(readCells(cells, outputFields[columns.length], report));
    }
    if (settings.includePath) add((row) => sources[row].file?.path ?? null);
    if (settings.includeNumber) add((row) => BigInt(this.written + row + 1));
    if (columns.length < outputFields.length) {
      const facts = new Map(
        [...new Set(sources)].map((source) => [source, fileValues(settings, source.file)]),
      );
      outputFields.slice(columns.length).forEach(({ type }, index) => {
        // As in Hop, text from a field has a size of 0 and is not hidden.
        const otherwise = type === 'Integer' ? 0n : type === 'Boolean' ? false : null;
        add((row) => facts.get(sources[row])![index] ?? otherwise);
      });
    }
    return new Batch(outputFields, columns, records.length);
  }
}

function rowsOf(sources: Source[]): Int32Array {
  return Int32Array.from(sources, ({ row }) => row ?? 0);
}

function cellSize(column: Column, row: number): number {
  return column.layout === 'bytes' ? column.offsets[row + 1] - column.offsets[row] : 0;
}

function readCells(cells: Value[], field: Field, report: ReportProblem): Column {
  if (cells.every((cell) => cell === null || typeof cell === 'string'))
    return parseColumn(
      buildColumn('String', cells.length, (row) => cells[row]) as BytesColumn,
      field,
      report,
    );
  const parse = textParser(field);
  return buildColumn(field.type, cells.length, (row) => {
    const cell = cells[row];
    try {
      return typeof cell === 'string' ? parse(cell) : cell;
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field: field.name, value: cell as string, message: error.message });
      return null;
    }
  });
}
