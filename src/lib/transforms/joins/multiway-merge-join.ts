import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { GitFork } from 'lucide';
import { streamList } from '../list-settings';

const settings = {
  kind: choice('join_type', {
    label: 'Keep',
    options: { INNER: 'Only keys that every stream has (inner)', 'FULL OUTER': 'All rows (full outer)' },
    injectionKey: 'JOIN_TYPE',
  }),
  streams: streamList(
    'transforms/transform',
    {
      help: 'Their fields come out in this order.',
      formerlyNumbered: { row: 'transform', count: 'number_input' },
    },
    { key: '', injectionKey: 'INPUT_TRANSFORMS' },
  ),
  keys: table('keys/key', {
    label: 'Keys',
    help: 'A line for each stream, in the same order. Put commas between the fields of a key that has several.',
    columns: {
      fields: text('', {
        label: 'Key fields',
        role: 'input-field',
        of: 'streams',
        injectionKey: 'KEY_FIELDS',
      }),
    },
  }),
};
export type MultiwaySettings = SettingsOf<typeof settings>;

export const multiwayMergeJoin = defineTransform({
  type: 'MultiwayMergeJoin',
  name: 'Multiway merge join',
  category: 'Joins',
  tags: ['inner', 'outer', 'sorted', 'combine', 'several streams'],
  icon: GitFork,
  help: 'Joins any number of streams that are all sorted by their keys. A null key matches a null key.',
  settings,
  input: 'none',
  fields({ settings, fieldsOf }) {
    const streams = keyedStreams(settings);
    if (streams.length === 0) throw new UserError('It needs at least one stream.');
    for (const [at, { name, keys }] of streams.entries()) {
      if (keys.length === 0) throw new UserError(`'Keys' needs a line for the stream '${name}'.`);
      if (at > 0 && keys.length !== streams[0].keys.length)
        throw new UserError(
          `The keys of '${streams[0].name}' and '${name}' must have the same number of fields.`,
        );
      for (const key of keys) requireField(fieldsOf(name), key);
    }
    return appendFields([], ...streams.flatMap(({ name }) => fieldsOf(name)));
  },
  neededOrders: (settings) =>
    keyedStreams(settings).map(({ name, keys }) => ({
      stream: name,
      keys: keys.map((key) => ({ name: key })),
    })),
  run: async (context) => (await import('./multiway-merge-join-run')).joinMany(context),
});

export function keyedStreams({ streams, keys }: MultiwaySettings): { name: string; keys: string[] }[] {
  const split = (list = ''): string[] =>
    list
      .split(',')
      .map((key) => key.trim())
      .filter(Boolean);
  return streams
    .map(({ name }, line) => ({ name, keys: split(keys[line]?.fields) }))
    .filter(({ name }) => name);
}
