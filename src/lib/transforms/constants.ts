// Typed values that a transform's settings give as text.
import { Batch } from '$lib/data/batch';
import { textParser } from '$lib/data/convert';
import { UserError, ValueError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { fieldColumns, fieldFromColumns } from '$lib/model/settings/common';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';

const { name, type, ...format } = fieldColumns;

export const emptyStringColumn = flag('set_empty_string', {
  label: 'Empty string',
  help: 'Gives an empty string, whatever value is typed.',
  advanced: true,
});

export const constantColumns = {
  name,
  type,
  // Hop's name for the element.
  value: text('nullif', { label: 'Value' }),
  ...format,
  emptyString: emptyStringColumn,
};

type ConstantRow = SettingsOf<typeof constantColumns>;

export function constantFields(rows: readonly ConstantRow[]): Field[] {
  return rows.filter((row) => row.name !== '').map(typedField);
}

export function typedField(row: SettingsOf<typeof fieldColumns>): Field {
  if (row.type === 'None') throw new UserError(`The field '${row.name}' needs a type.`);
  return fieldFromColumns(row);
}

export function parseConstant(field: Field, text: string): Value {
  try {
    return text === '' ? null : textParser(field)(text);
  } catch (error) {
    throw error instanceof ValueError
      ? new UserError(`Field '${field.name}', value '${text}': ${error.message}`)
      : error;
  }
}

export function constantValues(rows: readonly ConstantRow[], parse = parseConstant): Value[] {
  return rows
    .filter((row) => row.name !== '')
    .map((row) =>
      row.emptyString && row.type === 'String'
        ? ''
        : parse(typedField(row), row.emptyString ? '' : row.value),
    );
}

/** Gives one row as often as asked. The columns are made once and shared. */
export function repeater(fields: readonly Field[], values: readonly Value[]): (rows: number) => Batch {
  const single = Batch.fromRows(fields, [values]);
  let repeated = single;
  return (rows) => {
    if (rows > repeated.length) repeated = single.take(new Int32Array(rows));
    return repeated.slice(0, rows);
  };
}
