import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { History } from 'lucide';
import {
  columnSetting,
  connectionSetting,
  DATABASE,
  schemaSetting,
  tableSetting,
} from '$lib/formats/sql/settings';
import {
  cacheSizeSetting,
  dimensionCommit,
  KEY_SOURCES,
  keyIndexes,
  naturalKeys,
} from './technical-key-settings';
import { batchSetting, fieldSetting } from './writer-settings';

const advanced = true;
const updating = { updates: true };

const CHANGES = {
  Insert: 'Add a version (type 2)',
  Update: 'Change this version (type 1)',
  'Punch through': 'Change all versions (type 1)',
  DateInsertedOrUpdated: 'No field: the time of the last insert or update',
  DateInserted: 'No field: the time of the insert',
  DateUpdated: 'No field: the time of the last update',
  LastVersion: 'No field: whether it is the last version',
};
export type Change = keyof typeof CHANGES;
export const FIELD_CHANGES: readonly Change[] = ['Insert', 'Update', 'Punch through'];

/** Older files have a value's type here while they only look up, and Y or N before that. */
const OLD_CHANGES: Record<string, Change> = {
  ...Object.fromEntries(
    [
      '',
      '-',
      'none',
      'string',
      'integer',
      'number',
      'bignumber',
      'date',
      'timestamp',
      'boolean',
      'binary',
      'y',
    ].map((code) => [code, 'Insert']),
  ),
  n: 'Update',
};

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTION_NAME' }),
  schema: schemaSetting('schema', { injectionKey: 'TARGET_SCHEMA' }),
  table: tableSetting('table', { injectionKey: 'TARGET_TABLE' }),
  updates: flag('update', {
    label: 'Update the dimension',
    help: 'Otherwise it only looks up, and adds the columns below to the rows.',
    initial: true,
    injectionKey: 'UPDATE_DIMENSION',
  }),
  keys: naturalKeys('What identifies a member in all its versions. A null matches nothing.', {
    column: 'KEY_DATABASE_FIELDNAME',
    field: 'KEY_STREAM_FIELDNAME',
  }),
  values: table('fields/field', {
    label: 'Columns',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      column: columnSetting('lookup', { required: true, injectionKey: 'DATABASE_FIELDNAME' }),
      field: fieldSetting('name', {
        help: 'When only looking up, the name of the new field.',
        injectionKey: 'STREAM_FIELDNAME',
      }),
      change: choice('update', {
        label: 'When it differs',
        options: CHANGES,
        aliases: OLD_CHANGES,
        injectionKey: 'UPDATE_TYPE',
      }),
      // Hop gives a field its column's type, whatever this says.
      type: text('type', { label: 'Type', hidden: true, injectionKey: 'TYPE_OF_RETURN_FIELD' }),
    },
  }),
  keyColumn: columnSetting('fields/return/name', {
    label: 'Technical key',
    required: true,
    injectionKey: 'TECHNICAL_KEY_FIELD',
  }),
  keyName: text('fields/return/rename', {
    label: 'Field for the technical key',
    help: "If empty, it has the column's name.",
    role: 'new-field',
    injectionKey: 'TECHNICAL_KEY_NEW_NAME',
  }),
  keySource: choice('fields/return/creation_method', {
    label: 'New keys come from',
    options: { ...KEY_SOURCES, uuid: 'Random UUIDs', field: 'A field' },
    injectionKey: 'TECHNICAL_KEY_CREATION',
  }),
  sequence: text('sequence', {
    label: 'Sequence',
    required: true,
    variables: true,
    when: { ...updating, keySource: 'sequence' },
    injectionKey: 'TECHNICAL_KEY_SEQUENCE',
  }),
  keyField: fieldSetting('tkSourceField', {
    label: 'Field with the new key',
    required: true,
    variables: true,
    when: { keySource: 'field' },
    injectionKey: 'TECHNICAL_KEY_SOURCE_FIELD',
  }),
  versionColumn: columnSetting('fields/return/version', {
    label: 'Column for the version',
    initial: 'version',
    required: true,
    when: updating,
    injectionKey: 'VERSION_FIELD',
  }),
  dateField: fieldSetting('fields/date/name', {
    label: 'Field with the date',
    help: 'It picks the version. If empty, the start of the run does.',
    injectionKey: 'STREAM_DATE_FIELD',
  }),
  fromColumn: columnSetting('fields/date/from', {
    label: 'Column for valid from',
    initial: 'date_from',
    required: true,
    injectionKey: 'DATE_RANGE_START_FIELD',
  }),
  toColumn: columnSetting('fields/date/to', {
    label: 'Column for valid until',
    initial: 'date_to',
    required: true,
    injectionKey: 'DATE_RANGE_END_FIELD',
  }),
  commit: { ...dimensionCommit, when: updating },
  firstYear: integer('min_year', {
    label: 'First year',
    help: 'A first version is valid from its 1 January.',
    absent: 1900,
    when: updating,
    advanced,
    injectionKey: 'MIN_YEAR',
  }),
  lastYear: integer('max_year', {
    label: 'Last year',
    help: 'A last version is valid until its end.',
    absent: 2199,
    when: updating,
    advanced,
    injectionKey: 'MAX_YEAR',
  }),
  hasOwnStart: flag('use_start_date_alternative', {
    label: 'Start versions at another date',
    advanced,
    injectionKey: 'USE_ALTERNATIVE_START_DATE',
  }),
  start: choice('start_date_alternative', {
    label: 'Start them at',
    options: {
      none: 'The usual date',
      sysdate: "The row's date, a first version too",
      pipeline_start: 'The start of the run',
      null: 'Null',
      column_value: 'The date in a field',
    },
    aliases: { trans_start: 'pipeline_start' },
    when: { hasOwnStart: true },
    advanced,
    injectionKey: 'ALTERNATIVE_START_OPTION',
  }),
  startField: fieldSetting('start_date_field_name', {
    label: 'Field with the start',
    required: true,
    when: { ...updating, hasOwnStart: true, start: 'column_value' },
    advanced,
    injectionKey: 'ALTERNATIVE_START_COLUMN',
  }),
  skipsUnknown: flag('unknown_row_check_disabled', {
    label: "Do not add the row for 'unknown'",
    help: 'A lookup that finds nothing gives the key of that row.',
    when: updating,
    advanced,
    injectionKey: 'UNKNOWN_ROW_CHECK_DISABLED',
  }),
  cacheSize: cacheSizeSetting(5000),
  preloads: flag('preload_cache', {
    label: 'Load the whole table first',
    help: 'Keys are then compared exactly, null equals null, and versions that overlap stop the run.',
    when: { updates: false },
    advanced,
    injectionKey: 'PRELOAD_CACHE',
  }),
  skipsEmptyRanges: flag('ignore_zero_length_validity', {
    label: 'Leave out versions that end as they start',
    help: 'Otherwise they stop the run.',
    when: { updates: false, preloads: true },
    advanced,
    injectionKey: 'IGNORE_ZERO_LENGTH_VALIDITY',
  }),
  isBatched: batchSetting('useBatch'),
};

export type DimensionSettings = SettingsOf<typeof settings>;
type Planning = Pick<FieldsContext<DimensionSettings>, 'settings' | 'input'>;

export function startOf({ hasOwnStart, start }: DimensionSettings): DimensionSettings['start'] {
  return hasOwnStart ? start : 'none';
}

/** The columns that are compared with a field, or that a lookup adds. With no field named, it has the column's name. */
export function attributesOf({ values, updates }: DimensionSettings): DimensionSettings['values'] {
  return values
    .filter(({ change }) => !updates || FIELD_CHANGES.includes(change))
    .map((value) => ({ ...value, field: value.field || value.column }));
}

export function dimensionKey({ settings, input }: Planning): Field {
  const name = settings.keyName || settings.keyColumn;
  if (settings.keySource === 'field') return { ...input[requireField(input, settings.keyField)], name };
  const isText = settings.keySource === 'uuid';
  return makeField(name, isText ? 'String' : 'Integer', { length: isText ? 36 : 9, precision: 0 });
}

/** `columns` are those that a lookup adds. As in Hop, the incoming fields lose their trimming. */
export function dimensionFields({ settings, input }: Planning, columns: readonly Field[]): Field[] {
  const untrimmed = input.map((field): Field => (field.trim ? { ...field, trim: 'none' } : field));
  const added = settings.updates
    ? []
    : attributesOf(settings).map(({ field }, at) => ({ ...columns[at], name: field }));
  return appendFields(untrimmed, dimensionKey({ settings, input: untrimmed }), ...added);
}

export const dimensionLookup = defineTransform({
  type: 'DimensionLookup',
  name: 'Dimension lookup/update',
  category: DATABASE,
  tags: ['sql', 'warehouse', 'scd', 'slowly changing', 'history', 'version', 'surrogate', 'key'],
  icon: History,
  help: "Keeps a slowly changing dimension up to date, or looks up in one. It adds the technical key of the version that is valid at each row's date.",
  settings,
  writes: true,
  writesWith: ({ updates }) => updates,
  errorHop: true,
  caveats: (settings) => [
    ...(settings.updates && startOf(settings) === 'sysdate'
      ? [
          'A version ends where the next one starts. Hop ends it at the time of writing, so that they overlap.',
        ]
      : []),
    ...(!settings.updates && settings.preloads && settings.keys.length > 1 && settings.values.length > 0
      ? [
          'Each added field gets its own column. With several keys and the whole table loaded, Hop shifts them.',
        ]
      : []),
  ],
  fields({ settings, input }) {
    keyIndexes(settings, input);
    if (settings.dateField) requireField(input, settings.dateField);
    if (settings.updates) for (const { field } of attributesOf(settings)) requireField(input, field);
    if (settings.updates && startOf(settings) === 'column_value') requireField(input, settings.startField);
    return dimensionFields(
      { settings, input },
      settings.values.map(() => makeField('', 'None')),
    );
  },
  discoverFields: async (context) =>
    context.settings.updates || context.settings.values.length === 0
      ? undefined
      : (await import('./dimension-read')).lookedUpFields(context),
  requiredSql: async (context) => (await import('./dimension-write')).dimensionSql(context),
  run: async (context) =>
    context.settings.updates
      ? (await import('./dimension-write')).updateDimension(context)
      : (await import('./dimension-read')).lookUpDimension(context),
});
