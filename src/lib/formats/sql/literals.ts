// Values as they stand in a script: in Hop's spelling, wherever the database reads that back as the value.
import { textFormatter } from '$lib/data/convert';
import { isNullValue } from '$lib/data/compare';
import type { Decimal } from '$lib/data/decimal';
import { ValueError } from '$lib/data/errors';
import { isNumeric, isTemporal, makeField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { Product } from '$lib/engine/database/link';
import { bytesToHex } from '@noble/hashes/utils';
import type { ConnectionDefinition } from './connection';
import { textLiteral } from './scripts';

const NUMERAL = /^ *-?(\d+\.?\d*|\.\d+)(E-?\d+)?$/;

const BINARY: Record<Product, (hex: string) => string> = {
  postgres: (hex) => `decode('${hex}', 'hex')`,
  pglite: (hex) => `decode('${hex}', 'hex')`,
  duckdb: (hex) => `unhex('${hex}')`,
  mysql: (hex) => `X'${hex}'`,
  sqlite: (hex) => `X'${hex}'`,
  sqlserver: (hex) => `0x${hex}`,
};

/** What it gives throws `ValueError` for a value that the dialect cannot spell. */
export function literalWriter(
  connection: ConnectionDefinition,
  field: Field,
  dateMask = '',
): (value: Value) => string {
  const write = presentWriter(connection, field, dateMask);
  return (value) => (isNullValue(value) ? 'null' : write(value as never));
}

function presentWriter(
  { product, habits }: ConnectionDefinition,
  field: Field,
  dateMask: string,
): (value: never) => string {
  const isPostgres = product === 'postgres' || product === 'pglite';
  const print = textFormatter(
    dateMask && isTemporal(field.type) ? makeField('', field.type, { mask: dateMask }) : field,
  );
  if (field.type === 'Binary') return (bytes: Uint8Array) => BINARY[product](bytesToHex(bytes));
  if (isTemporal(field.type)) return (value) => textLiteral(print(value)!, product);
  if (field.type === 'Boolean' && habits.hasBooleans && !isPostgres)
    return (value: boolean) => (value ? '1' : '0');
  if (isNumeric(field.type)) {
    // Any other symbol makes a numeral that means something else: 1.234 for a thousand.
    const isPlain = (field.decimal || '.') === '.' && field.grouping !== '.';
    return (value: number | bigint | Decimal) => {
      if (typeof value === 'number' && !Number.isFinite(value)) {
        if (isPostgres || product === 'duckdb') return `'${value}'`;
        throw new ValueError(`This database has no ${value}.`);
      }
      const text = print(value)!;
      if (isPlain && NUMERAL.test(text)) return text;
      return typeof value === 'object' ? value.toPlainString() : String(value);
    };
  }
  return (value) => {
    const text = print(value) ?? '';
    if (text.includes('\0')) throw new ValueError('A script cannot hold the character U+0000.');
    const literal = textLiteral(text, product);
    return isPostgres && literal[0] !== 'E' ? `E${literal}` : literal;
  };
}
