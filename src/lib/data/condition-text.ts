// The functions of a condition that look at text.
import { buildColumn, textAt } from './cells';
import { isNull, type BytesColumn, type Column } from './column';
import { formatColumn } from './column-text';
import type { ConditionFunction } from './condition';
import { doubleText } from './decimal';
import type { ReportProblem } from './errors';
import { makeField, type Field } from './field';
import { JavaRegex } from './java-regex';
import { nullFlags } from './kernels/compare-columns';
import { bytesAt } from './kernels/ranges';
import { decodeUtf8, encodeUtf8 } from './utf8';

export type TextTest = (bytes: Uint8Array, start: number, end: number) => boolean;

export interface TextFunction {
  /** Whether it can hold for an empty string. */
  readonly takesEmpty: boolean;
  compile(operand: string): TextTest;
}

const PLAIN_INTEGER = makeField('', 'Integer', { mask: '0' });

/** A column as these functions see it. Integers and Numbers ignore their masks. */
export function conditionTexts(column: Column, field: Field, report: ReportProblem): BytesColumn {
  if (field.type !== 'Number')
    return formatColumn(column, field.type === 'Integer' ? PLAIN_INTEGER : field, report);
  const textOf = (row: number): string | null =>
    isNull(column, row) ? null : doubleText(column.values[row]);
  return buildColumn('String', column.length, textOf) as BytesColumn;
}

function matching(pattern: string): TextTest {
  const regex = new JavaRegex(pattern);
  return (bytes, start, end) => regex.matches(decodeUtf8(bytes, start, end));
}

function inList(list: string): TextTest {
  const items = list.split(/(?<!\\);/);
  while (items.at(-1) === '') items.pop();
  const wanted = new Set(items.map((item) => item.replaceAll('\\', '')));
  return (bytes, start, end) => wanted.has(decodeUtf8(bytes, start, end));
}

function containing(text: string): TextTest {
  const wanted = encodeUtf8(text);
  return (bytes, start, end) => {
    for (let at = start; at + wanted.length <= end; at++) if (bytesAt(bytes, at, end, wanted)) return true;
    return false;
  };
}

function startingWith(text: string): TextTest {
  const wanted = encodeUtf8(text);
  return (bytes, start, end) => bytesAt(bytes, start, end, wanted);
}

function endingWith(text: string): TextTest {
  const wanted = encodeUtf8(text);
  return (bytes, start, end) =>
    start < end && bytesAt(bytes, Math.max(start, end - wanted.length), end, wanted);
}

export const TEXT_FUNCTIONS: Partial<Record<ConditionFunction, TextFunction>> = {
  REGEXP: { takesEmpty: false, compile: matching },
  // Hop makes a regular expression of it, and quotes nothing.
  LIKE: {
    takesEmpty: false,
    compile: (pattern) => matching(pattern.replaceAll('%', '.*').replaceAll('?', '.')),
  },
  'IN LIST': { takesEmpty: true, compile: inList },
  CONTAINS: { takesEmpty: true, compile: containing },
  'STARTS WITH': { takesEmpty: true, compile: startingWith },
  'ENDS WITH': { takesEmpty: true, compile: endingWith },
};

/** Tests each text against the operand in its row, or against the only one. A null on either side fails. */
export function textTester({
  takesEmpty,
  compile,
}: TextFunction): (texts: BytesColumn, operands: BytesColumn) => Uint8Array {
  let lastOperand: string | null = null;
  let test: TextTest | null = null;
  return (texts, operands) => {
    const flags = nullFlags(texts, !takesEmpty);
    const { values, offsets } = texts;
    for (let row = 0; row < flags.length; row++) {
      const operand = row < operands.length ? textAt(operands, row) : lastOperand;
      if (operand !== lastOperand)
        [test, lastOperand] = [operand === null ? null : compile(operand), operand];
      flags[row] = flags[row] === 0 && test?.(values, offsets[row], offsets[row + 1]) ? 1 : 0;
    }
    return flags;
  };
}
