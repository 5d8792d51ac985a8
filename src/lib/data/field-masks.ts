// Which mask reads or prints a field.
import type { Field } from './field';
import { compileDateMask, type DateMask } from './masks/date-mask';
import { compileNumberMask, type NumberMask } from './masks/number-mask';
import { cachedByOptions, valueOptions } from './value-options';

// What Java's own number format is, which Hop leaves in place for text that has no mask.
const ANY_NUMBER = '#,##0.###';

function defaultNumberPattern({ type }: Field): string {
  const { integerMask, numberMask, bigNumberMask } = valueOptions();
  return type === 'Integer' ? integerMask : type === 'Number' ? numberMask : bigNumberMask;
}

function paddedPattern({ type, length, precision }: Field): string {
  let places = '0'.repeat(length);
  if (type !== 'Integer') {
    if (precision < 0) places += '.00';
    else if (precision > length) places += '0';
    else places = `${places.slice(precision)}.${'0'.repeat(precision)}`;
  }
  return ` ${places};-${places}`;
}

/** The pattern that prints a field of numbers or dates. */
export function printPattern(field: Field): string {
  if (field.mask) return field.mask;
  if (field.type === 'Date') return valueOptions().dateMask;
  if (field.type === 'Timestamp') return valueOptions().timestampMask;
  return field.mask === '' && field.length > 0 ? paddedPattern(field) : defaultNumberPattern(field);
}

export const numberPrintMask: (field: Field) => NumberMask = cachedByOptions((field: Field) =>
  compileNumberMask(printPattern(field), field),
);

export const numberReadMask: (field: Field) => NumberMask = cachedByOptions((field: Field) =>
  compileNumberMask(field.mask === '' ? ANY_NUMBER : (field.mask ?? defaultNumberPattern(field)), field),
);

export const dateMaskOf: (field: Field) => DateMask = cachedByOptions((field: Field) =>
  compileDateMask(printPattern(field), { ...field, nanoseconds: field.type === 'Timestamp' }),
);
