import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { KeyRound } from 'lucide';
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

const advanced = true;

const settings = {
  connection: connectionSetting('connection', { injectionKey: 'CONNECTIONNAME' }),
  schema: schemaSetting('schema', { injectionKey: 'SCHEMA_NAME' }),
  table: tableSetting('table', { injectionKey: 'TABLE_NAME' }),
  keys: naturalKeys('The values that make a combination. Here a null equals a null.', {
    column: 'KEY_LOOKUP',
    field: 'KEY_FIELD',
  }),
  keyColumn: columnSetting('fields/return/name', {
    label: 'Technical key',
    help: 'The new field has its name.',
    required: true,
    injectionKey: 'TECHNICAL_KEY_FIELD',
  }),
  keySource: choice('fields/return/creation_method', {
    label: 'New keys come from',
    options: KEY_SOURCES,
    injectionKey: 'TECHNICAL_KEY_CREATION',
  }),
  // Hop goes by the choice above.
  isNumbered: flag('fields/return/use_autoinc', {
    label: 'Auto-increment',
    hidden: true,
    injectionKey: 'AUTO_INC',
  }),
  sequence: text('fields/sequence', {
    label: 'Sequence',
    required: true,
    variables: true,
    when: { keySource: 'sequence' },
    formerly: ['sequence'],
    injectionKey: 'SEQUENCE_FROM',
  }),
  dropsKeys: flag('replace', {
    label: 'Remove the key fields from the rows',
    injectionKey: 'REPLACE_FIELDS',
  }),
  commit: dimensionCommit,
  insertedColumn: columnSetting('fields/return/last_update_field', {
    label: 'Column for the time of the insert',
    formerly: ['last_update_field'],
    advanced,
    injectionKey: 'LAST_UPDATE_FIELD',
  }),
  usesHash: flag('crc', {
    label: 'Store a hash of the keys',
    help: 'An index on that one column then serves the lookup. The keys are still compared.',
    advanced,
    injectionKey: 'USE_HASH',
  }),
  hashColumn: columnSetting('crcfield', {
    label: 'Column for the hash',
    initial: 'hashcode',
    required: true,
    when: { usesHash: true },
    advanced,
    injectionKey: 'HASH_FIELD',
  }),
  cacheSize: cacheSizeSetting(9999),
  preloads: flag('preloadCache', { label: 'Fill the cache first', advanced, injectionKey: 'PRELOAD_CACHE' }),
};

export type CombinationSettings = SettingsOf<typeof settings>;

/** Those whose hash in Hop is known, so that both find the same rows. */
const HASHED_TYPES = ['String', 'Integer', 'Number', 'BigNumber', 'Date', 'Timestamp', 'Boolean', 'Binary'];

export function combinationKey({ keyColumn }: CombinationSettings): Field {
  return makeField(keyColumn, 'Integer', { length: 10 });
}

export const combinationLookup = defineTransform({
  type: 'CombinationLookup',
  name: 'Combination lookup/update',
  category: DATABASE,
  tags: ['sql', 'warehouse', 'junk', 'dimension', 'surrogate', 'key'],
  icon: KeyRound,
  help: "Adds the technical key of each row's combination of values, and inserts a combination that the table lacks.",
  settings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    const indexes = keyIndexes(settings, input);
    const odd = indexes.map((index) => input[index]).find(({ type }) => !HASHED_TYPES.includes(type));
    if (settings.usesHash && odd)
      throw new UserError(
        `'Store a hash of the keys' cannot take '${odd.name}', which is of the type ${odd.type}.`,
      );
    return appendFields(input, combinationKey(settings)).filter(
      (_, index) => !settings.dropsKeys || !indexes.includes(index),
    );
  },
  requiredSql: async (context) => (await import('./combination-lookup-run')).combinationSql(context),
  run: async (context) => (await import('./combination-lookup-run')).lookUpCombinations(context),
});
