import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, type SettingsOf } from '$lib/model/settings/setting';
import { Merge } from 'lucide';
import { fieldList, streamPort } from '../list-settings';

const settings = {
  left: streamPort('transform1', { label: 'Left stream', injectionKey: 'LEFT_TRANSFORM' }),
  right: streamPort('transform2', { label: 'Right stream', injectionKey: 'RIGHT_TRANSFORM' }),
  kind: choice('join_type', {
    label: 'Keep',
    options: {
      INNER: 'Only rows that match (inner)',
      'LEFT OUTER': 'All left rows (left outer)',
      'RIGHT OUTER': 'All right rows (right outer)',
      'FULL OUTER': 'All rows (full outer)',
    },
    injectionKey: 'JOIN_TYPE',
  }),
  leftKeys: fieldList(
    'keys_1/key',
    { label: 'Left keys' },
    { key: '', of: 'left', injectionKey: 'KEY_FIELD1' },
  ),
  rightKeys: fieldList(
    'keys_2/key',
    { label: 'Right keys' },
    { key: '', of: 'right', injectionKey: 'KEY_FIELD2' },
  ),
};
export type JoinSettings = SettingsOf<typeof settings>;

export const mergeJoin = defineTransform({
  type: 'MergeJoin',
  name: 'Merge join',
  category: 'Joins',
  tags: ['inner', 'outer', 'left', 'sorted', 'combine'],
  icon: Merge,
  help: 'Joins two streams that are both sorted by their keys. A null key matches a null key.',
  settings,
  input: 'none',
  fields({ settings, fieldsOf }) {
    const [left, right] = [settings.left, settings.right].map((name) => (name ? fieldsOf(name) : []));
    for (const { name } of settings.leftKeys) requireField(left, name);
    for (const { name } of settings.rightKeys) requireField(right, name);
    if (settings.leftKeys.length !== settings.rightKeys.length) {
      throw new UserError("'Left keys' and 'Right keys' must have the same number of fields.");
    }
    return appendFields(left, ...right);
  },
  neededOrders: ({ left, right, leftKeys, rightKeys }) => [
    { stream: left, keys: leftKeys },
    { stream: right, keys: rightKeys },
  ],
  run: async (context) => (await import('./merge-join-run')).join(context),
});
