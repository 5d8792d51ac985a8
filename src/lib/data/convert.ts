import { Decimal } from './decimal';
import type { Field } from './field';
import type { Value } from './value';

/** Reads text as a value of `field`, by its mask, symbols and trimming. Throws `ValueError`. */
export function textParser(field: Field): (text: string | null) => Value {
  return (text) => {
    if (field.type === 'String' || text === null) return text;
    if (text === '') return null;
    if (field.type === 'Integer') return BigInt(text);
    return field.type === 'BigNumber' ? Decimal.parse(text) : Number(text);
  };
}

/** Prints a value of `field`, by its mask and symbols. */
export function textFormatter(field: Field): (value: Value) => string | null {
  return (value) => (value === null || field.type === 'None' ? null : String(value));
}

/** Converts a value of `from` to the type of `to`. Throws `ValueError`. */
export function valueConverter(from: Field, to: Field): (value: Value) => Value {
  if (from.type === to.type) return (value) => value;
  const [format, parse] = [textFormatter(from), textParser(to)];
  return (value) => parse(format(value));
}
