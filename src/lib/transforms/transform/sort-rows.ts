import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { ArrowDownAZ } from 'lucide';
import { spillFolder } from '../list-settings';

const settings = {
  keys: table('fields/field', {
    label: 'Sort by',
    help: 'Nulls come first in ascending order. Rows with equal keys keep their order.',
    rowForField: ({ name }) => ({ name }),
    columns: {
      name: text('name', { label: 'Field', role: 'input-field', required: true, injectionKey: 'NAME' }),
      ascending: flag('ascending', { label: 'Ascending', initial: true, injectionKey: 'SORT_ASCENDING' }),
      caseSensitive: flag('case_sensitive', {
        label: 'Case sensitive',
        help: 'When off, Group by, Merge join and Filter rows after this also ignore case in the field.',
        initial: true,
        injectionKey: 'IGNORE_CASE',
      }),
      collated: flag('collator_enabled', {
        label: 'Dictionary order',
        help: 'Sorts é beside e, and not after z. It is slower.',
        advanced: true,
        injectionKey: 'COLLATOR_ENABLED',
      }),
      strength: integer('collator_strength', {
        label: 'Strength',
        help: '0 heeds letters only, 1 accents too, 2 case too, and 3 every difference.',
        when: { collated: true },
        advanced: true,
        injectionKey: 'COLLATOR_STRENGTH',
      }),
      // Hop 2.19 sorts all the rows whatever this says.
      presorted: flag('presorted', { label: 'Presorted', hidden: true, injectionKey: 'PRESORTED' }),
    },
  }),
  unique: flag('unique_rows', {
    label: 'Keep only the first row of each key',
    injectionKey: 'ONLY_PASS_UNIQUE_ROWS',
  }),
  folder: { ...spillFolder, injectionKey: 'SORT_DIRECTORY' },
  // The run's memory budget decides when to spill.
  prefix: text('sort_prefix', {
    label: 'File prefix',
    initial: 'out',
    formerly: ['prefix'],
    hidden: true,
    injectionKey: 'SORT_FILE_PREFIX',
  }),
  rowsInMemory: text('sort_size', {
    label: 'Rows in memory',
    initial: '1000000',
    hidden: true,
    injectionKey: 'SORT_SIZE_ROWS',
  }),
  freeMemory: text('free_memory', {
    label: 'Free memory',
    hidden: true,
    injectionKey: 'FREE_MEMORY_TRESHOLD',
  }),
  compress: flag('compress', { label: 'Compress files', hidden: true, injectionKey: 'COMPRESS_TEMP_FILES' }),
  compressVariable: text('compress_variables', {
    label: 'Compress if variable',
    formerly: ['compress_variable'],
    hidden: true,
    injectionKey: 'COMPRESS_VARIABLE',
  }),
};
export type SortSettings = SettingsOf<typeof settings>;

export const sortRows = defineTransform({
  type: 'SortRows',
  name: 'Sort rows',
  category: 'Transform',
  tags: ['order by', 'ascending', 'descending', 'unique'],
  icon: ArrowDownAZ,
  help: 'Puts the rows in order of one or more fields. Rows that do not fit in memory go through a temporary file.',
  settings,
  fields({ settings, input }) {
    const fields = [...input];
    for (const { name, ascending, caseSensitive, collated, strength } of settings.keys) {
      const index = requireField(input, name);
      const collatorStrength = collated ? strength : undefined;
      fields[index] = {
        ...input[index],
        descending: !ascending,
        ignoreCase: !caseSensitive,
        collatorStrength,
      };
    }
    return fields;
  },
  run: async (context) => (await import('./sort-rows-run')).sort(context),
});
