import { appendFields, findField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { ListTree } from 'lucide';
import { counterField } from '../list-settings';

const settings = {
  parent: text('parent_id_field', { label: 'Parent id field', role: 'input-field', required: true }),
  child: text('child_id_field', {
    label: 'Child id field',
    help: 'If a child comes twice, its last parent counts.',
    role: 'input-field',
    required: true,
  }),
  distance: text('distance_field', { label: 'Distance field', role: 'new-field', initial: 'distance' }),
  zeroIsRoot: flag('is_root_zero', {
    label: 'A parent of 0 means none',
    help: 'For Integer ids. A null parent always means none.',
  }),
};
export type ClosureSettings = SettingsOf<typeof settings>;

export const closureGenerator = defineTransform({
  type: 'ClosureGenerator',
  name: 'Closure generator',
  category: 'Transform',
  tags: ['hierarchy', 'tree', 'ancestors', 'parent', 'child', 'transitive'],
  icon: ListTree,
  help: 'From rows of parents and children, gives a row for each child and each of its ancestors, itself included, with the steps between them.',
  settings,
  caveats: ({ parent, child }, input) =>
    input[findField(input, parent)]?.type === input[findField(input, child)]?.type
      ? []
      : ['Where the two ids differ in type, Hop finds parents but no earlier ancestors.'],
  fields: ({ settings: { parent, child, distance }, input }) =>
    appendFields(
      [],
      ...[parent, child].map((name) => input[requireField(input, name)]),
      counterField(distance),
    ),
  run: async (context) => (await import('./closure-generator-run')).generateClosure(context),
});
