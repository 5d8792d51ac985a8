import { findField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { GitMerge } from 'lucide';
import { sortedByList } from '../list-settings';
import { withDirections } from './layouts';

export const sortedMerge = defineTransform({
  type: 'SortedMerge',
  name: 'Sorted merge',
  category: 'Transform',
  tags: ['union', 'order', 'interleave', 'copies', 'parallel sort'],
  icon: GitMerge,
  help: 'Merges sorted streams, or the copies of a sort, into one sorted stream. All need the same fields.',
  settings: { keys: sortedByList('fields/field', { injectionKey: 'FIELD_NAME' }, 'ASCENDING') },
  input: 'apart',
  caveats: ({ keys }, input) =>
    keys.some(({ name, ascending }) => !ascending && input[findField(input, name)]?.descending === undefined)
      ? ['Hop merges in ascending order whatever the keys say, unless Sort rows sorted them.']
      : [],
  // As in Hop, a key that Sort rows sorted keeps the direction that it got there.
  fields: ({ settings: { keys }, input }) =>
    withDirections(
      input,
      keys.filter(({ name }) => input[findField(input, name)]?.descending === undefined),
    ),
  neededOrders: ({ keys }) => [{ keys }],
  run: async (context) => (await import('./sorted-merge-run')).mergeAlike(context),
});
