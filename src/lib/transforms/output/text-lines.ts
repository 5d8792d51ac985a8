// How Text file output turns rows into lines.
import type { Batch } from '$lib/data/batch';
import { BytesBuilder } from '$lib/data/bytes-builder';
import { columnFromValues, textAt } from '$lib/data/cells';
import { isNull, type BytesColumn, type Column } from '$lib/data/column';
import { formatColumn } from '$lib/data/column-text';
import { excerpt, type ReportProblem } from '$lib/data/errors';
import { isTemporal, requireField, type Field } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { withLentColumns } from '$lib/data/simd/machine';
import { encodeUtf8 } from '$lib/data/utf8';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Encloser, fitWidth, LineJoiner } from '$lib/formats/csv/print';
import { Encoder } from '$lib/formats/text/encode';
import { encodingNamed } from '$lib/formats/text/encodings';
import { LINE_ENDS } from '../text-settings';
import type { TextOutputSettings } from './text-file-output';

interface Cell {
  readonly index: number;
  readonly title: string;
  readonly field: Field;
  readonly nullText: string;
  /** Whether the output's own list describes it. */
  readonly listed: boolean;
}

export class LinePrinter {
  readonly encoder: Encoder;
  private readonly cells: readonly Cell[];
  private readonly encloser: Encloser;
  private readonly joiner: LineJoiner;
  private readonly cellsWarnedOf = new Set<Cell>();
  private rowsBefore = 0;

  constructor(private readonly context: TransformContext<TextOutputSettings>) {
    const { settings, outputFields } = context;
    this.encoder = new Encoder(encodingNamed(settings.encoding));
    this.encloser = new Encloser(settings);
    this.joiner = new LineJoiner(
      this.encoder.text(settings.separator),
      this.encoder.text(LINE_ENDS[settings.lineEnd]),
    );
    this.cells =
      settings.fields.length === 0
        ? outputFields.map((field, index) => ({
            index,
            title: field.name,
            field,
            nullText: '',
            listed: false,
          }))
        : settings.fields.map(({ name, nullText }) => {
            const index = requireField(outputFields, name);
            return { index, title: name, field: outputFields[index], nullText, listed: true };
          });
  }

  /** The line of field names. */
  titles(): Uint8Array {
    const { settings, log } = this.context;
    const titles = this.cells.map(({ title, field }) => {
      const text = columnFromValues('String', [title]) as BytesColumn;
      const enclosed = this.enclose(text, settings.alwaysEnclose && field.type === 'String');
      return this.encoder.column(enclosed, () =>
        log.warn(
          `The field name '${title}' has a character that ${settings.encoding} lacks. It is written as '?'.`,
        ),
      );
    });
    const { values, offsets } = this.joiner.join(titles, 1);
    return values.slice(0, offsets[1]);
  }

  /** A line for each row. The bytes are reused by the next call. */
  lines(batch: Batch, report: ReportProblem): BytesColumn {
    const join = (): BytesColumn =>
      this.joiner.join(
        this.cells.map((cell) => this.print(batch, cell, report)),
        batch.length,
      );
    const lines = withLentColumns(batch.length, join);
    this.rowsBefore += batch.length;
    return lines;
  }

  private print(batch: Batch, cell: Cell, report: ReportProblem): BytesColumn {
    const { alwaysEnclose, pad, fastDump } = this.context.settings;
    const { field, nullText, listed } = cell;
    const plain = withoutHiddenBytes(this.textOf(batch, cell, report));
    let text = plain;
    if (field.type === 'String') {
      if (field.length > 0 && (listed || pad) && !fastDump) text = fitWidth(text, field.length, listed);
      text = this.enclose(text, alwaysEnclose && !pad);
    }
    if (nullText) {
      let stand = columnFromValues('String', [nullText]) as BytesColumn;
      if (field.type === 'String' && alwaysEnclose && !pad) stand = this.enclose(stand, true);
      text = replaceEmpty(plain, text, encodeUtf8(textAt(stand, 0)!));
    }
    if (field.type === 'Binary' && !isPending(batch.stored[cell.index])) return text;
    return this.encoder.column(text, (row) => this.warnOfLacking(cell, plain, row));
  }

  private enclose(text: BytesColumn, always: boolean): BytesColumn {
    return always || !this.context.settings.neverEnclose ? this.encloser.enclose(text, always) : text;
  }

  private textOf(batch: Batch, cell: Cell, report: ReportProblem): BytesColumn {
    const { fastDump } = this.context.settings;
    const { index, field } = cell;
    const stored = batch.stored[index];
    if (isPending(stored) && (fastDump || printsAsRead(stored.pending, cell))) return stored;
    const column = batch.column(index);
    if (field.type === 'Binary') return column as BytesColumn;
    return fastDump ? javaTexts(column, field) : formatColumn(column, field, report);
  }

  private warnOfLacking(cell: Cell, text: BytesColumn, row: number): void {
    if (this.cellsWarnedOf.has(cell)) return;
    this.cellsWarnedOf.add(cell);
    this.context.log.warn(
      `Row ${this.rowsBefore + row + 1}, field '${cell.field.name}': '${excerpt(textAt(text, row) ?? cell.nullText)}' has a character ` +
        `that ${this.encoder.encoding.name} lacks. Each such character in this field is written as '?'.`,
    );
  }
}

function isPending(column: Column): column is BytesColumn & { pending: Field } {
  return column.layout === 'bytes' && column.pending !== undefined;
}

/** Whether Hop copies lazily read text to the file unread, because it takes the two formats to be the same. */
function printsAsRead(read: Field, { field, listed }: Cell): boolean {
  if (read.type !== field.type) return false;
  if (field.type === 'Boolean') return true;
  if (!field.mask || field.mask !== read.mask) return false;
  if (isTemporal(field.type)) return true;
  if (field.type !== 'Number' && field.type !== 'BigNumber') return false;
  const sameSymbols = field.decimal === read.decimal && field.grouping === read.grouping;
  return (
    sameSymbols &&
    field.length < 0 &&
    field.precision < 0 &&
    (!listed || Boolean(field.decimal && field.grouping))
  );
}

/** A null may lie over bytes, which would be written with the rest. */
function withoutHiddenBytes(text: BytesColumn): BytesColumn {
  const { offsets, validity, length } = text;
  if (validity === null) return text;
  let hidden = 0;
  // Nulls come at random, so a branch on them would cost more than the loop.
  for (let row = 0; row < length; row++)
    hidden |= (offsets[row + 1] - offsets[row]) * (~(validity[row >> 3] >> (row & 7)) & 1);
  return hidden === 0 ? text : replaceEmpty(text, text, new Uint8Array());
}

/** `text`, with `replacement` wherever `plain` is null or empty. */
function replaceEmpty(plain: BytesColumn, text: BytesColumn, replacement: Uint8Array): BytesColumn {
  const out = new BytesBuilder(text.length);
  for (let row = 0; row < text.length; row++) {
    if (isNull(plain, row) || plain.offsets[row] === plain.offsets[row + 1]) out.pushBytes(replacement);
    else out.pushBytes(text.values, text.offsets[row], text.offsets[row + 1]);
  }
  return { ...out.finish(), validity: plain.validity };
}
