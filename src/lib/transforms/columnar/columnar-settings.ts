// What the readers of Parquet and Avro share.
import { appendFields, makeField, type Field, type ValueType } from '$lib/data/field';
import type { Feeder } from '$lib/engine/plugin/file-guesser';
import { valueType } from '$lib/model/settings/common';
import { text, type SettingsOf } from '$lib/model/settings/setting';

const COLUMNS = {
  source: text('source_field', { label: 'In the file', required: true, variables: true }),
  name: text('target_field', {
    label: 'Name',
    help: 'As in the file if left empty.',
    role: 'new-field',
    variables: true,
  }),
  type: valueType('target_type', { initial: 'String' }),
  mask: text('target_format', { label: 'Format', role: 'date-or-number-mask', variables: true }),
  length: text('target_length', { label: 'Length', variables: true, advanced: true }),
  precision: text('target_precision', { label: 'Precision', variables: true, advanced: true }),
};
export type Picked = SettingsOf<typeof COLUMNS>;

/** `nameKey` is the element that has the new field's name. */
export function pickedColumns(nameKey: string): typeof COLUMNS {
  return { ...COLUMNS, name: { ...COLUMNS.name, key: nameKey } };
}

export function pickedFor(
  source: string,
  { type, length, precision }: { type: ValueType; length?: number; precision?: number },
): Picked {
  // With a length and no format, a number would print padded with zeros.
  const mask = precision === undefined ? '' : (0).toFixed(Math.min(Math.max(precision, 0), 100));
  return {
    source,
    name: source,
    type,
    mask,
    length: String(length ?? ''),
    precision: String(precision ?? ''),
  };
}

export function withPicked(input: readonly Field[], picked: readonly Picked[]): Field[] {
  const size = (text: string): number => (/^\s*\d+\s*$/.test(text) ? Number(text) : -1);
  const added = picked.map(({ source, name, type, mask, length, precision }) =>
    makeField(name || source, type === 'None' ? 'String' : type, {
      mask,
      length: size(length),
      precision: type === 'Integer' ? 0 : size(precision),
    }),
  );
  return appendFields(input, ...added);
}

export const NAME_FIELD = 'filename';

/** One row that names the file. */
export function nameFeeder(path: string, field: string): Feeder {
  return {
    type: 'GetVariable',
    name: 'File name',
    settings: { fields: [{ name: field, value: path, type: 'String' }] },
  };
}
