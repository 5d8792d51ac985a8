import { defineAction } from '$lib/engine/plugin/action';
import { text } from '$lib/model/settings/setting';
import { Braces } from 'lucide';

export const javascriptAction = defineAction({
  type: 'EVAL',
  name: 'JavaScript',
  category: 'Scripting',
  tags: ['script', 'code', 'condition', 'evaluate', 'if'],
  icon: Braces,
  help: 'Runs a script, and succeeds if the value of its last statement is true.',
  settings: {
    script: text('script', {
      label: 'Script',
      role: 'code',
      of: 'action-script',
      help: "For example: errors == 0 && parent_workflow.getVariable('MODE') == 'full'",
    }),
  },
  check: async ({ script }) => void (await import('./javascript-run')).compileActionScript(script),
  readsLog: ({ script }) => script.includes('getLogText'),
  run: async (context) => (await import('./javascript-run')).evaluate(context),
});
