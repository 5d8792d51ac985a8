import { defineAction } from '$lib/engine/plugin/action';
import { logLevelSetting } from '$lib/engine/plugin/log-level-setting';
import { failed } from '$lib/engine/result';
import { text } from '$lib/model/settings/setting';
import { OctagonX } from 'lucide';

export const abortAction = defineAction({
  type: 'ABORT',
  name: 'Abort workflow',
  category: 'General',
  tags: ['stop', 'fail', 'error'],
  icon: OctagonX,
  help: 'Ends the workflow as failed, and stops its other branches.',
  settings: {
    message: text('message', { label: 'Message', variables: true, formerly: ['messageAbort'] }),
    level: logLevelSetting({ absent: 'Error' }),
  },
  async run({ name, settings, previous, log, abortWorkflow }) {
    const message = settings.message || 'Aborting workflow.';
    log.write(settings.level, message);
    abortWorkflow();
    return failed(previous, previous.failure ?? { message, node: name });
  },
});
