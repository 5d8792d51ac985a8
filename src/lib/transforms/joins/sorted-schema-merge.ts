import { UserError } from '$lib/data/errors';
import { findField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { ListCollapse } from 'lucide';
import { sortedByList, streamList } from '../list-settings';
import { mergedFields, withDirections } from './layouts';

export const sortedSchemaMerge = defineTransform({
  type: 'SortedSchemaMerge',
  name: 'Sorted schema merge',
  category: 'Flow',
  tags: ['union', 'order', 'interleave', 'by name', 'different fields'],
  icon: ListCollapse,
  help: 'Merges sorted streams into one sorted stream with the fields of them all. Fields match by name.',
  settings: {
    streams: streamList('inputs/input', {
      help: 'A field that has several types becomes a String. The stream of the latest hop comes first, in fields and in ties.',
    }),
    keys: sortedByList('sort_keys/sort_key', { of: 'streams' }),
  },
  input: 'none',
  fields({ settings: { keys }, sources, fieldsOf }) {
    // As in Hop, every hop counts and the last gives its fields first, whatever the list says.
    const names = sources.toReversed();
    if (names.length < 2) throw new UserError('It needs at least two streams.');
    if (keys.length === 0) throw new UserError('It needs at least one field to merge by.');
    for (const stream of names) {
      const fields = fieldsOf(stream);
      const missing = fields.length > 0 && keys.find(({ name }) => findField(fields, name) < 0);
      if (missing)
        throw new UserError(`The rows of '${stream}' have no field '${missing.name}' to merge by.`);
    }
    return withDirections(mergedFields(names.map(fieldsOf)), keys);
  },
  neededOrders: ({ keys }) => [{ keys }],
  run: async (context) => (await import('./sorted-merge-run')).mergeUnlike(context),
});
