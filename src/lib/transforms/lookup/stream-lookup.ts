import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Search } from 'lucide';

const lookupField = { role: 'input-field', of: 'source', required: true } as const;

const settings = {
  source: text('from', {
    port: 'Lookup rows',
    label: 'Look up in',
    help: 'The transform whose rows are searched. If a key comes twice, its last row counts.',
    role: 'info',
    required: true,
    injectionKey: 'SOURCE_TRANSFORM',
  }),
  keys: table('lookup/key', {
    label: 'Keys',
    rowForField: ({ name }) => ({ field: name, lookupField: name }),
    columns: {
      field: text('name', {
        label: 'Field',
        role: 'input-field',
        required: true,
        injectionKey: 'KEY_STREAM',
      }),
      lookupField: text('field', {
        label: 'Equals lookup field',
        ...lookupField,
        injectionKey: 'KEY_LOOKUP',
      }),
    },
  }),
  values: table('lookup/value', {
    label: 'Fields to add',
    rowForField: ({ name, type }) => ({ name, rename: name, type }),
    columns: {
      name: text('name', { label: 'Lookup field', ...lookupField, injectionKey: 'RETRIEVE_VALUE' }),
      rename: text('rename', { label: 'New name', role: 'new-field', injectionKey: 'RETRIEVE_VALUE_NAME' }),
      fallback: text('default', {
        label: 'If not found',
        help: "A number has a point and no grouping. A date looks like '12/31/24, 11:59 PM'.",
        variables: true,
        injectionKey: 'RETRIEVE_VALUE_DEFAULT',
      }),
      type: valueType('type', {
        help: "The type of 'If not found', which should be that of the lookup field.",
        initial: 'String',
        injectionKey: 'RETRIEVE_DEFAULT_TYPE',
      }),
    },
  }),
  // These choose among Hop's ways to store the rows.
  inputSorted: flag('input_sorted', { label: 'Input is sorted', hidden: true, injectionKey: 'INPUT_SORTED' }),
  preserveMemory: flag('preserve_memory', {
    label: 'Preserve memory',
    initial: true,
    hidden: true,
    injectionKey: 'PRESERVE_MEMORY',
  }),
  sortedList: flag('sorted_list', { label: 'Use a sorted list', hidden: true, injectionKey: 'SORTED_LIST' }),
  integerPair: flag('integer_pair', { label: 'Integer pair', hidden: true, injectionKey: 'INTEGER_PAIR' }),
};
export type LookupSettings = SettingsOf<typeof settings>;

export const streamLookup = defineTransform({
  type: 'StreamLookup',
  name: 'Stream lookup',
  category: 'Lookup',
  tags: ['join', 'vlookup', 'enrich', 'match', 'reference'],
  icon: Search,
  help: 'Adds fields from the row of another stream that has the same key. Neither stream need be sorted.',
  settings,
  fields({ settings, input, fieldsOf }) {
    if (settings.source === '') return input;
    const lookup = fieldsOf(settings.source);
    if (settings.keys.length === 0) throw new UserError('It needs at least one key.');
    for (const { field, lookupField } of settings.keys) {
      requireField(input, field);
      requireField(lookup, lookupField);
    }
    return appendFields(
      input,
      ...settings.values.map(({ name, rename }) => ({
        ...lookup[requireField(lookup, name)],
        name: rename || name,
      })),
    );
  },
  run: async (context) => (await import('./stream-lookup-run')).lookUp(context),
});
