// Settings that the readers and writers of text files share.
import type { Field, Rounding, Trim } from '$lib/data/field';
import { fieldColumns, fieldFromColumns, trimType } from '$lib/model/settings/common';
import {
  choice,
  flag,
  text,
  type FlagSetting,
  type SettingsOf,
  type TextSetting,
} from '$lib/model/settings/setting';

export const SEPARATORS = [',', ';', '|', '$[09]'];
export const LINE_ENDS = { DOS: '\r\n', UNIX: '\n', CR: '\r', None: '' };

export function encodingSetting(injectionKey: string): TextSetting {
  return text('encoding', {
    label: 'Encoding',
    help: 'UTF-8 if left empty.',
    role: 'encoding',
    variables: true,
    injectionKey,
  });
}

/** A schema definition only fills in Hop's form, unless it is told to replace the listed fields. */
export function schemaSettings(
  nameKey: string,
  switchKey: string,
): { schema: TextSetting; useSchema: FlagSetting } {
  return {
    useSchema: flag(switchKey, {
      label: 'Take the fields from a schema definition',
      advanced: true,
      injectionKey: 'IGNORE_FIELDS',
    }),
    schema: text(nameKey, {
      label: 'Schema definition',
      role: 'metadata',
      of: 'schema-definition',
      variables: true,
      required: true,
      when: { useSchema: true },
      advanced: true,
      injectionKey: 'SCHEMA_DEFINITION',
    }),
  };
}

export const roundingColumn = choice<Rounding>('roundingType', {
  label: 'Rounding',
  advanced: true,
  options: {
    half_even: 'Half to even',
    half_up: 'Half away from zero',
    half_down: 'Half towards zero',
    up: 'Away from zero',
    down: 'Towards zero',
    ceiling: 'Ceiling',
    floor: 'Floor',
    unnecessary: 'Fail if needed',
  },
});

export const COMPRESSIONS = {
  None: 'None',
  GZip: 'GZip',
  Zip: 'Zip',
  Snappy: 'Snappy',
  'Hadoop-snappy': 'Snappy, as Hadoop frames it',
};

/** The columns that say how a field is read from text. */
export const readColumnSettings = {
  ...fieldColumns,
  length: { ...fieldColumns.length, absent: -1 },
  precision: { ...fieldColumns.precision, absent: -1 },
  trim: trimType('trim_type'),
  repeat: flag('repeat', {
    label: 'Repeat',
    help: 'An empty value takes that of the row before.',
    advanced: true,
  }),
};

export const READ_COLUMN_KEYS = {
  name: 'FIELD_NAME',
  type: 'FIELD_TYPE',
  mask: 'FIELD_FORMAT',
  length: 'FIELD_LENGTH',
  precision: 'FIELD_PRECISION',
  currency: 'FIELD_CURRENCY',
  decimal: 'FIELD_DECIMAL',
  grouping: 'FIELD_GROUP',
  trim: 'FIELD_TRIM_TYPE',
  repeat: 'FIELD_REPEAT',
};

export function readField(row: SettingsOf<typeof fieldColumns> & { trim: Trim }): Field {
  return { ...fieldFromColumns({ ...row, type: row.type === 'None' ? 'String' : row.type }), trim: row.trim };
}
