// A schema definition is a list of fields in the project's metadata.
import { UserError } from '$lib/data/errors';
import type { Trim } from '$lib/data/field';
import type { MetadataStore } from '$lib/engine/project/metadata';
import { checkSettings } from '$lib/model/settings/check';
import { valueType } from '$lib/model/settings/common';
import { readJsonSettings } from '$lib/model/settings/json';
import { choice, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { roundingColumn } from './text-settings';

const TRIMS: readonly Trim[] = ['none', 'left', 'right', 'both'];
const advanced = true;

const columns = {
  name: text('name', { label: 'Name' }),
  type: valueType('hopType', { initial: 'String' }),
  mask: text('formatMask', { label: 'Format', role: 'date-or-number-mask' }),
  length: integer('length', { label: 'Length', absent: -1, advanced }),
  precision: integer('precision', { label: 'Precision', absent: -1, advanced }),
  decimal: text('decimalSymbol', { label: 'Decimal', advanced }),
  grouping: text('groupingSymbol', { label: 'Grouping', advanced }),
  currency: text('currencySymbol', { label: 'Currency', advanced }),
  trim: choice<string>('trimType', {
    label: 'Trim',
    options: { 0: 'None', 1: 'Left', 2: 'Right', 3: 'Both' },
    advanced,
  }),
  rounding: roundingColumn,
  comment: text('comment', { label: 'Comment', advanced }),
  // Hop never uses this in a run, nor the separator and enclosure.
  ifNull: text('ifNullValue', { label: 'If null', hidden: true }),
};

export const SCHEMA_DEFINITION = {
  separator: text('separator', { label: 'Separator', hidden: true }),
  enclosure: text('enclosure', { label: 'Enclosure', hidden: true }),
  fields: table('fieldDefinitions', { label: 'Fields', columns }),
};

export type SchemaField = Omit<SettingsOf<typeof columns>, 'trim'> & { trim: Trim };

export async function loadSchema(metadata: MetadataStore, name: string): Promise<SchemaField[]> {
  const stored = await metadata.load('schema-definition', name);
  if (!stored) throw new UserError(`There is no schema definition called '${name}'.`);
  const fields = readJsonSettings(SCHEMA_DEFINITION, stored).fields.map((field) => ({
    ...field,
    type: field.type || 'String',
    rounding: field.rounding || 'half_even',
  }));
  const [problem] =
    fields.length === 0 ? ['It has no fields.'] : checkSettings(SCHEMA_DEFINITION, { fields });
  if (problem) throw new UserError(`The schema definition '${name}': ${problem}`);
  return fields.map((field) => ({ ...field, trim: TRIMS[Number(field.trim)] }));
}

interface SchemaUser {
  readonly metadata: MetadataStore;
  readonly settings: { readonly useSchema: boolean; readonly schema: string };
}

/** The same context, with the schema's fields in place of those listed, if the settings ask for that. */
export async function withSchemaFields<Context extends SchemaUser>(context: Context): Promise<Context> {
  const { settings, metadata } = context;
  if (!settings.useSchema) return context;
  const fields = (await loadSchema(metadata, settings.schema)).map((field) => ({ ...field, nullText: '' }));
  return { ...context, settings: { ...settings, fields } };
}
