import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { requireSameFields } from '$lib/data/same-fields';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Diff } from 'lucide';
import { fieldList, indexesOf, streamPort } from '../list-settings';
import { allFields } from './layouts';

const settings = {
  reference: streamPort('reference', {
    label: 'Old rows (reference)',
    port: 'Old',
    injectionKey: 'REFERENCE_TRANSFORM',
  }),
  compare: streamPort('compare', {
    label: 'New rows (compare)',
    port: 'New',
    injectionKey: 'COMPARE_TRANSFORM',
  }),
  keys: fieldList(
    'keys/key',
    { label: 'Keys', help: 'Both streams must be sorted by these.' },
    { key: '', of: 'reference', injectionKey: 'KEY_FIELDS' },
  ),
  values: fieldList(
    'values/value',
    { label: 'Values to compare' },
    { key: '', of: 'compare', injectionKey: 'VALUE_FIELDS' },
  ),
  flagField: text('flag_field', {
    label: 'Field for the verdict',
    help: "It is identical, changed, new or deleted. A deleted row has the old row's values, and any other the new row's.",
    role: 'new-field',
    initial: 'flagfield',
    required: true,
    injectionKey: 'FLAG_FIELD',
  }),
  differenceField: text('diff-field', {
    label: 'Field for the changes',
    help: 'Optional. It gets JSON with the old and new value of each field that changed.',
    role: 'new-field',
    variables: true,
    injectionKey: 'DIFF_FIELD',
  }),
  aligns: flag('align_input_layouts', {
    label: 'Match fields by name',
    help: "A field that one stream lacks is null, and one that both have takes the old rows' type. When off, both need the same fields.",
    initial: true,
    injectionKey: 'ALIGN_INPUT_LAYOUTS',
  }),
  extras: table('passthrough-fields/passthrough-field', {
    label: 'Fields to add from one side',
    help: 'Each is null where that side has no row.',
    advanced: true,
    columns: {
      name: text('sourceField', { label: 'Field', role: 'input-field', of: 'compare', required: true }),
      rename: text('renameTo', { label: 'New name', role: 'new-field' }),
      isOld: flag('referenceField', { label: 'From the old row' }),
    },
  }),
};
export type MergeRowsSettings = SettingsOf<typeof settings>;

export const mergeRows = defineTransform({
  type: 'MergeRows',
  name: 'Merge rows (diff)',
  category: 'Joins',
  tags: ['compare', 'changes', 'difference', 'delta', 'change data capture'],
  icon: Diff,
  help: 'Compares old and new rows by their keys, and marks each as identical, changed, new or deleted.',
  settings,
  input: 'none',
  caveats: ({ differenceField }) =>
    differenceField ? ['In the changes, Hop writes a date with no quotes, which is not JSON.'] : [],
  fields({ settings, fieldsOf }) {
    if (!settings.reference || !settings.compare) return [];
    const [older, newer] = [settings.reference, settings.compare].map(fieldsOf);
    const shared = sharedFields(settings, older, newer);
    indexesOf(shared, [...settings.keys, ...settings.values]);
    const texts = [settings.differenceField, settings.flagField].filter(Boolean);
    const extras = settings.extras.map(({ name, rename, isOld }) => {
      const side = isOld ? older : newer;
      return { ...side[requireField(side, name)], name: rename || name };
    });
    return appendFields(shared, ...texts.map((name) => makeField(name, 'String')), ...extras);
  },
  neededOrders: ({ keys }) => [{ keys }],
  run: async (context) => (await import('./merge-rows-run')).compareStreams(context),
});

export function sharedFields(
  { aligns, compare }: MergeRowsSettings,
  older: readonly Field[],
  newer: readonly Field[],
): readonly Field[] {
  // A stream of earlier results that turns out empty has no fields.
  if (aligns || older.length === 0 || newer.length === 0) return allFields([older, newer]);
  requireSameFields(compare, newer, older, true);
  return older;
}
