import { Logger } from '$lib/engine/log';
import { defineAction } from '$lib/engine/plugin/action';
import { logLevelSetting } from '$lib/engine/plugin/log-level-setting';
import { text } from '$lib/model/settings/setting';
import { ScrollText } from 'lucide';

export const writeToLogAction = defineAction({
  type: 'WRITE_TO_LOG',
  name: 'Write to log',
  category: 'Utility',
  tags: ['print', 'message', 'trace'],
  icon: ScrollText,
  help: 'Writes a message, which may hold variables, to the log.',
  settings: {
    level: logLevelSetting(),
    subject: text('logsubject', { label: 'Subject', variables: true }),
    message: text('logmessage', { label: 'Message', role: 'multiline', variables: true }),
  },
  async run({ name, settings, previous, log }) {
    new Logger(log.sink, log.level, settings.subject || name, name).write(settings.level, settings.message);
    // As in Hop, an earlier error stays, so a failure path that only logs still ends the workflow as failed.
    return { ...previous, success: true };
  },
});
