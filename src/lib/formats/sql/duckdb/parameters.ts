// Parameters as texts, each with the SQL that turns it back into its value.
import type { Batch } from '$lib/data/batch';
import { columnValues } from '$lib/data/cells';
import type { Decimal } from '$lib/data/decimal';
import { isTemporal, type ValueType } from '$lib/data/field';
import { LAST_INSTANT } from '$lib/data/masks/time-zone';
import { timestampMillis, timestampNanos } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import { bytesToHex } from '@noble/hashes/utils';
import { momentText } from '../time-text';

export interface Parameter {
  readonly texts: readonly (string | null)[];
  /** Wraps the SQL for a text. A text that is left bare takes its type from its place. */
  typed(text: string): string;
}

const MOST_DIGITS = 38;
const TYPES: Partial<Record<ValueType, string>> = { Integer: 'BIGINT', Number: 'DOUBLE', Boolean: 'BOOLEAN' };

function castTo(type: string | undefined): Parameter['typed'] {
  return (text) => (type ? `CAST(${text} AS ${type})` : text);
}

/** With `hasOffsets`, dates are bare texts, which suit columns with a zone and without. Otherwise they are wall time. */
export function parametersOf(batch: Batch, hasOffsets: boolean): Parameter[] {
  return batch.fields.map(({ type }, index): Parameter => {
    const values = columnValues(batch.column(index), type);
    const textsBy = <T>(print: (value: T) => string): (string | null)[] =>
      values.map((value) => (value === null ? null : print(value as T)));
    if (type === 'Binary')
      return { texts: textsBy(bytesToHex), typed: (text) => `unhex(CAST(${text} AS VARCHAR))` };
    if (type === 'BigNumber') {
      const texts = textsBy((value: Decimal) => value.toPlainString());
      return { texts, typed: castTo(decimalType(texts)) };
    }
    if (!isTemporal(type)) return { texts: textsBy(String), typed: castTo(TYPES[type]) };
    const hasNanos = values.some((value) => typeof value === 'bigint' && value % 1000n !== 0n);
    return {
      texts: textsBy((value: Value) => instantText(value as bigint | number, hasOffsets)),
      typed: castTo(hasOffsets ? undefined : hasNanos ? 'TIMESTAMP_NS' : 'TIMESTAMP'),
    };
  });
}

function instantText(value: bigint | number, hasOffset: boolean): string {
  const millis = typeof value === 'bigint' ? timestampMillis(value) : value;
  if (Math.abs(millis) >= LAST_INSTANT) return millis < 0 ? '-infinity' : 'infinity';
  const text = momentText(millis, typeof value === 'bigint' ? timestampNanos(value) : 0, hasOffset);
  return text.endsWith('BC') ? text.replace(/ (.*) BC/, ' (BC) $1') : text;
}

function decimalType(texts: readonly (string | null)[]): string | undefined {
  let [whole, scale] = [1, 0];
  for (const text of texts) {
    const [before, after = ''] = (text ?? '').replace('-', '').split('.');
    [whole, scale] = [Math.max(whole, before.length), Math.max(scale, after.length)];
  }
  return whole + scale > MOST_DIGITS ? undefined : `DECIMAL(${whole + scale}, ${scale})`;
}

export const ROWS = 'sluice_rows';
export const ROW_NUMBER = `${ROWS}.sluice_row`;

/** How `tableOfRows` names a parameter. */
export function columnOf(index: number): string {
  return `${ROWS}.sluice_${index}`;
}

/** Many rows of parameters as a table. Each column is bound as one text, which DuckDB splits. */
export function tableOfRows(
  parameters: readonly Parameter[],
  from: number,
  to: number,
): { sql: string; values: string[] } {
  const values: string[] = [];
  const columns = parameters.map(({ texts, typed }, index) => {
    const own = texts.slice(from, to);
    const free = (mark: string): string =>
      own.some((text) => text?.includes(mark)) ? `<${crypto.randomUUID()}>` : mark;
    const [between, forNull] = [free('\x1f'), free('\x1e')];
    values.push(own.map((text) => text ?? forNull).join(between));
    const text = `unnest(string_split($${index + 1}, '${between}'))`;
    return [
      `${text} AS sluice_${index}`,
      `${typed(`nullif(sluice_${index}, '${forNull}')`)} AS sluice_${index}`,
    ];
  });
  const split = [`unnest(range(${from}, ${to})) AS sluice_row`, ...columns.map(([text]) => text)];
  const typed = ['sluice_row', ...columns.map(([, value]) => value)];
  return { sql: `(SELECT ${typed.join(', ')} FROM (SELECT ${split.join(', ')})) AS ${ROWS}`, values };
}
