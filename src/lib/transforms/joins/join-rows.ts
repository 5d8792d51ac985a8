import { appendFields } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { condition, integer, text, type SettingsOf } from '$lib/model/settings/setting';
import { Grid2x2X } from 'lucide';
import { checkCondition } from '../conditions';
import { spillFolder } from '../list-settings';

const settings = {
  main: text('main', {
    label: 'Main stream',
    help: 'Its rows flow through while the others are held, and its fields come first. When empty, it is the first hop.',
    role: 'transform',
    injectionKey: 'MAIN_TRANSFORM',
  }),
  condition: condition('compare/condition', {
    label: 'Keep only combinations where',
    help: 'With no condition, all are kept.',
  }),
  folder: { ...spillFolder, injectionKey: 'TEMP_DIR' },
  // The run's memory budget decides when to spill.
  prefix: text('prefix', {
    label: 'File prefix',
    initial: 'out',
    hidden: true,
    injectionKey: 'TEMP_FILE_PREFIX',
  }),
  rowsInMemory: integer('cache_size', {
    label: 'Rows in memory',
    initial: 500,
    hidden: true,
    injectionKey: 'MAX_CACHE_SIZE',
  }),
};
export type JoinRowsSettings = SettingsOf<typeof settings>;

export const joinRows = defineTransform({
  type: 'JoinRows',
  name: 'Join rows (cartesian product)',
  category: 'Joins',
  tags: ['cross join', 'combinations', 'every row', 'condition', 'range'],
  icon: Grid2x2X,
  help: 'Combines each row of one stream with each row of every other. If a stream is empty, so is the result.',
  settings,
  input: 'apart',
  fields({ settings, sources, fieldsOf, variables }) {
    const fields = appendFields([], ...mainFirst(sources, settings.main).flatMap(fieldsOf));
    if (hasCondition(settings)) checkCondition(settings.condition, variables, fields);
    return fields;
  },
  run: async (context) => (await import('./join-rows-run')).joinAll(context),
});

/** As in Hop, the main stream changes places with the first. */
export function mainFirst(sources: readonly string[], main: string): readonly string[] {
  const index = sources.findIndex((name) => name.toLowerCase() === main.toLowerCase());
  return index < 0 ? sources : sources.with(0, sources[index]).with(index, sources[0]);
}

export function hasCondition({ condition }: JoinRowsSettings): boolean {
  return condition.leftField !== '' || condition.children.length > 0;
}
