import { defineTransform } from '$lib/engine/plugin/transform';
import { Eraser } from 'lucide';
import { checkKeyed, keysSetting } from './keyed-settings';
import { connectionSetting, DATABASE, schemaSetting, tableSetting } from '$lib/formats/sql/settings';
import { batchSetting, commitSetting } from './writer-settings';

export const deleteRows = defineTransform({
  type: 'Delete',
  name: 'Delete',
  category: DATABASE,
  tags: ['sql', 'remove', 'table'],
  icon: Eraser,
  help: "Deletes the rows of a table that match each row's keys.",
  settings: {
    connection: connectionSetting(),
    schema: schemaSetting('lookup/schema'),
    table: tableSetting('lookup/table'),
    commit: commitSetting('100', { injectionKey: undefined }),
    keys: keysSetting({}),
    isBatched: batchSetting('use_batch', 'BATCH_UPDATE'),
  },
  writes: true,
  errorHop: true,
  fields: ({ settings, input }) => checkKeyed(settings, input),
  requiredSql: async (context) => (await import('./keyed-table')).keyedTableSql(context),
  run: async (context) => (await import('./keyed-run')).deleteMatches(context),
});
