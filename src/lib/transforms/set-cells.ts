// Putting one typed-in value in place of others, as If null and Set field value to a constant do.
import { columnFromValues } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { textParser } from '$lib/data/convert';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { text } from '$lib/model/settings/setting';

export interface Replacement {
  readonly value: string;
  readonly mask: string;
  readonly isEmpty: boolean;
}

export const replacementMask = text('mask', {
  label: 'Format',
  help: "For reading the value. The field's own if left empty.",
  role: 'date-or-number-mask',
  variables: true,
  injectionKey: 'REPLACE_MASK',
});

export const EMPTY_STRING_HELP = 'Whatever value is typed. Fields other than Strings get a null.';

/**
 * Gives a column of one row, to put in the flagged rows. As in Hop, a value that cannot be read is a fault only of
 * the rows that need it.
 */
export function replacementCell(
  field: Field,
  { value, mask, isEmpty }: Replacement,
): (flags: Uint8Array, report: ReportProblem) => Column {
  const text = isEmpty ? '' : value;
  try {
    const typed = field.type === 'String' ? text : textParser({ ...field, mask: mask || field.mask })(text);
    const cell = columnFromValues(field.type, [typed]);
    return () => cell;
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    return (flags, report) => {
      flags.forEach((flag, row) => flag === 1 && report({ row, field: field.name, message: error.message }));
      return columnFromValues(field.type, [null]);
    };
  }
}
