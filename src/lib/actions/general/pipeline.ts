import { defineAction } from '$lib/engine/plugin/action';
import { flag } from '$lib/model/settings/setting';
import { Waypoints } from 'lucide';
import { childCaveats, childFileSettings, childSettings, runChildAction } from './child-run';

export const pipelineAction = defineAction({
  type: 'PIPELINE',
  name: 'Pipeline',
  category: 'General',
  tags: ['run', 'call', 'hpl', 'transformation'],
  icon: Waypoints,
  help: 'Runs a pipeline, once or for each row of the previous result.',
  settings: {
    ...childFileSettings('pipeline'),
    ...childSettings,
    clearRows: flag('clear_rows', { label: 'Clear the result rows first', advanced: true }),
    clearFiles: flag('clear_files', { label: 'Clear the result files first', advanced: true }),
  },
  caveats: childCaveats,
  run(context) {
    const { settings, previous } = context;
    const given = {
      ...previous,
      rows: settings.clearRows ? [] : previous.rows,
      files: settings.clearFiles ? [] : previous.files,
    };
    return runChildAction(context, 'pipeline', given);
  },
});
