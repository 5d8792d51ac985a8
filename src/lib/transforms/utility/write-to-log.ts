import { textAt } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { textColumns } from '$lib/engine/pipeline/row-log';
import { logLevelSetting } from '$lib/engine/plugin/log-level-setting';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, table, text } from '$lib/model/settings/setting';
import { ScrollText } from 'lucide';

export const writeToLog = defineTransform({
  type: 'WriteToLog',
  name: 'Write to log',
  category: 'Utility',
  tags: ['print', 'debug', 'trace', 'show'],
  icon: ScrollText,
  help: 'Writes each row to the log, and passes it on.',
  settings: {
    level: logLevelSetting(),
    message: text('logmessage', {
      label: 'Message',
      role: 'multiline',
      variables: true,
      injectionKey: 'LOG_MESSAGE',
    }),
    showNames: flag('displayHeader', {
      label: 'Show field names',
      initial: true,
      injectionKey: 'DISPLAY_HEADER',
    }),
    limited: flag('limitRows', { label: 'Limit the rows', injectionKey: 'LIMIT_ROWS' }),
    limit: integer('limitRowsNumber', {
      label: 'Rows to log',
      when: { limited: true },
      injectionKey: 'LIMIT_ROWS_NUMBER',
    }),
    fields: table('fields/field', {
      label: 'Fields',
      help: 'With none listed, all are logged.',
      columns: { name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'NAME' }) },
      rowForField: ({ name }) => ({ name }),
    }),
  },
  input: 'any-rows',
  run(context) {
    const { settings, log } = context;
    const limit = settings.limited ? Math.max(settings.limit, 1) : Infinity;
    let logged = 0;
    return mapBatches(context, (batch) => {
      const { fields } = batch;
      const shown =
        settings.fields.length > 0
          ? settings.fields.map(({ name }) => requireField(fields, name))
          : [...fields.keys()];
      if (logged >= limit || !log.shows(settings.level)) return batch;
      const rows = batch.slice(0, limit - logged);
      const columns = textColumns(rows);
      for (let row = 0; row < rows.length; row++) {
        const values = shown.map(
          (index) => `${settings.showNames ? `${fields[index].name} = ` : ''}${textAt(columns[index], row)}`,
        );
        const heading = `------------> Linenr ${++logged}------------------------------`;
        const message = settings.message ? [settings.message, ''] : [];
        log.write(
          settings.level,
          ['', heading, ...message, ...values, '', '===================='].join('\n'),
        );
      }
      return batch;
    });
  },
});
