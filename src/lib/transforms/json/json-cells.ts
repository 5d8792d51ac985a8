import { Decimal } from '$lib/data/decimal';
import type { ValueType } from '$lib/data/field';
import { wrapInteger } from '$lib/data/integer';
import type { Value } from '$lib/data/value';
import { isNumber, JsonNumber, printJson, type Json, type JsonStyle } from '$lib/formats/json/value';

const NUMERAL = /^-?\d+(\.\d+)?(e[+-]?\d{1,3})?$/i;

/** The cell of a record. A number becomes one without the field's format, and all else is read as text. */
export function jsonCell(value: Json | undefined, type: ValueType, style: JsonStyle): Value {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string') return value;
  if (isNumber(value) && type === 'Number') return Number(value);
  if (typeof value === 'number' && type === 'Integer') return BigInt(value);
  if (isNumber(value) && (type === 'Integer' || type === 'BigNumber')) {
    const text = value instanceof JsonNumber ? value.text : String(value);
    if (!NUMERAL.test(text)) return text;
    if (type === 'BigNumber') return Decimal.parse(text);
    const whole = Decimal.parse(text).rescale(0, 'down').toBigInt();
    // The added word makes a number that does not fit an error, and not its nearest Integer.
    return wrapInteger(whole) === whole ? whole : `${text} (past 64 bits)`;
  }
  return printJson(value, style);
}
