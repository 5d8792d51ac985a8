// DuckDB's types as fields.
import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { DAY, instantOfWallTime, LAST_INSTANT, timeZone } from '$lib/data/masks/time-zone';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import { decimalField, integerField, textField, timestampField } from '../field-types';
import type { ResultColumn } from '../result-rows';
import type { Cell } from './driver';

export interface DuckColumn extends ResultColumn<NonNullable<Cell>> {
  /** The query must turn it into text, as the two builds give it in forms of their own. */
  readonly needsText?: boolean;
}

const INTEGER_BYTES: Readonly<Record<string, 1 | 2 | 4 | 8>> = {
  TINYINT: 1,
  SMALLINT: 2,
  UTINYINT: 2,
  INTEGER: 4,
  USMALLINT: 4,
  '"NULL"': 4,
  BIGINT: 8,
  UINTEGER: 8,
};
const FRACTION_DIGITS: Readonly<Record<string, number>> = {
  TIMESTAMP_S: 0,
  TIMESTAMP_MS: 3,
  TIMESTAMP: 6,
  'TIMESTAMP WITH TIME ZONE': 6,
  TIMESTAMP_NS: 9,
};
const INFINITY = 2n ** 63n - 1n;

function instantOf(wall: number): number {
  return Math.abs(wall) >= LAST_INSTANT
    ? Math.sign(wall) * LAST_INSTANT
    : instantOfWallTime(wall, timeZone());
}

function timestampColumn(name: string, type: string): DuckColumn {
  const unit = 10n ** BigInt(9 - FRACTION_DIGITS[type]);
  return {
    field: timestampField(name, FRACTION_DIGITS[type]),
    read(cell) {
      if (cell === INFINITY || cell === -INFINITY)
        return timestampOf(cell > 0 ? LAST_INSTANT : -LAST_INSTANT);
      const nanos = (cell as bigint) * unit;
      return type.endsWith('ZONE')
        ? nanos
        : timestampOf(instantOf(timestampMillis(nanos)), timestampNanos(nanos));
    },
  };
}

function decimalColumn(name: string, digits: number, scale: number): DuckColumn {
  const field = decimalField(name, digits, scale);
  if (field.type === 'Integer') return { field };
  const read = (cell: Cell): Decimal => new Decimal(cell as bigint, scale);
  return { field, read: field.type === 'Number' ? (cell) => read(cell).toNumber() : read };
}

export function duckColumn(name: string, type: string): DuckColumn {
  const [, digits, scale] = /^DECIMAL\((\d+), ?(\d+)\)$/.exec(type) ?? [];
  if (digits) return decimalColumn(name, +digits, +scale);
  if (type in INTEGER_BYTES)
    return { field: integerField(name, INTEGER_BYTES[type]), read: (cell) => BigInt(cell as number) };
  if (type in FRACTION_DIGITS) return timestampColumn(name, type);
  switch (type) {
    case 'BOOLEAN':
      return { field: makeField(name, 'Boolean') };
    case 'FLOAT':
      return { field: makeField(name, 'Number', { length: 8 }) };
    case 'DOUBLE':
      return { field: makeField(name, 'Number') };
    case 'BLOB':
      return { field: makeField(name, 'Binary') };
    case 'DATE':
      return { field: makeField(name, 'Date'), read: (days) => instantOf((days as number) * DAY) };
    case 'TIME':
      return {
        field: makeField(name, 'Date'),
        read: (micros) => instantOf(Number((micros as bigint) / 1000n)),
      };
    case 'UBIGINT':
    case 'HUGEINT':
    case 'UHUGEINT':
    case 'BIGNUM':
      return { field: decimalField(name), read: (cell) => Decimal.parse(String(cell)), needsText: true };
    case 'UUID':
    case 'JSON':
      return { field: makeField(name, type), needsText: true };
    default:
      return { field: textField(name), needsText: type !== 'VARCHAR' };
  }
}

/** For a statement that DuckDB cannot describe, such as a PRAGMA. */
export function sampledColumn(name: string, cells: readonly Cell[]): DuckColumn {
  const cell = cells.find((one) => one !== null);
  if (typeof cell === 'number') return duckColumn(name, 'DOUBLE');
  if (typeof cell === 'object') return duckColumn(name, 'BLOB');
  return duckColumn(
    name,
    typeof cell === 'bigint' ? 'BIGINT' : typeof cell === 'boolean' ? 'BOOLEAN' : 'VARCHAR',
  );
}
