import { defineAction } from '$lib/engine/plugin/action';
import { Workflow } from 'lucide';
import { childCaveats, childFileSettings, childSettings, runChildAction } from './child-run';

export const workflowAction = defineAction({
  type: 'WORKFLOW',
  name: 'Workflow',
  category: 'General',
  tags: ['run', 'call', 'hwf', 'job'],
  icon: Workflow,
  help: 'Runs another workflow, once or for each row of the previous result.',
  settings: { ...childFileSettings('workflow'), ...childSettings },
  caveats: childCaveats,
  run: (context) => runChildAction(context, 'workflow', context.previous),
});
