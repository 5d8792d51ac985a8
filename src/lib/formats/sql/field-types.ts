// The fields that Hop makes of JDBC's types. Every driver maps its own types to these.
import { makeField, type Field } from '$lib/data/field';

const INTEGER_DIGITS = { 1: 2, 2: 4, 4: 9, 8: 15 } as const;
const DOUBLE_DIGITS = 15;
const LONG_DIGITS = 18;
/** The length of a text that has no limit. */
export const ANY_LENGTH = 2_147_483_647;

export function integerField(name: string, bytes: keyof typeof INTEGER_DIGITS): Field {
  return makeField(name, 'Integer', { length: INTEGER_DIGITS[bytes] });
}

/** With no digits given, it may have any. */
export function decimalField(name: string, digits = 0, scale = 0): Field {
  if (digits === 0) return makeField(name, 'BigNumber');
  // Hop's length is that of the whole part.
  const size = { length: digits - scale, precision: scale };
  if (scale === 0) return makeField(name, digits > LONG_DIGITS ? 'BigNumber' : 'Integer', size);
  return makeField(name, digits > DOUBLE_DIGITS ? 'BigNumber' : 'Number', size);
}

export function textField(name: string, length = ANY_LENGTH): Field {
  return makeField(name, 'String', { length });
}

export function timestampField(name: string, fractionDigits = 6): Field {
  return makeField(name, 'Timestamp', { length: fractionDigits });
}
