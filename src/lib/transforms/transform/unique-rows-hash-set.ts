import { defineTransform } from '$lib/engine/plugin/transform';
import { withInjectionKeys } from '$lib/model/settings/common';
import { flag } from '$lib/model/settings/setting';
import { Fingerprint } from 'lucide';
import { fieldList } from '../list-settings';
import { COMPARE_BY, comparedIndexes, rejectionSettings } from './duplicates';

export const uniqueRowsByHashSet = defineTransform({
  type: 'UniqueRowsByHashSet',
  name: 'Unique rows (HashSet)',
  category: 'Transform',
  tags: ['distinct', 'duplicates', 'deduplicate', 'unsorted'],
  icon: Fingerprint,
  help: 'Keeps the first row of each key, in rows that need not be sorted. Case and spaces count.',
  settings: {
    keys: fieldList('fields/field', COMPARE_BY, { injectionKey: 'COMPARE_FIELD_NAME' }),
    ...withInjectionKeys(rejectionSettings, {
      rejects: 'REJECT_DUPLICATE_ROW',
      description: 'ERROR_DESCRIPTION',
    }),
    // Values are always compared.
    storesValues: flag('store_values', {
      label: 'Compare stored values',
      initial: true,
      hidden: true,
      injectionKey: 'STORE_VALUES',
    }),
  },
  errorHop: true,
  caveats: ({ storesValues }) =>
    storesValues ? [] : ['Hop compares only hash codes here, and so may drop rows that are distinct.'],
  fields({ settings, input }) {
    comparedIndexes(input, settings.keys);
    return input;
  },
  run: async (context) => (await import('./unique-rows-hash-set-run')).keepFirstOfKeys(context),
});
