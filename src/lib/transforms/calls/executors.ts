import { DEFAULT_HOLDS } from '$lib/engine/parameters';
import { defineTransform } from '$lib/engine/plugin/transform';
import { sameName } from '$lib/model/flow/edit';
import { text } from '$lib/model/settings/setting';
import { Network, Repeat2 } from 'lucide';
import { expectedFields, parametersAid } from './called-file';
import { executorSettings, fileNameField, outcomeFields } from './executor-settings';

const pipelineSettings = executorSettings('pipeline');
const workflowSettings = executorSettings('workflow');

export const pipelineExecutor = defineTransform({
  type: 'PipelineExecutor',
  name: 'Pipeline executor',
  category: 'Flow',
  tags: ['loop', 'for each', 'call', 'sub-pipeline', 'run'],
  icon: Repeat2,
  help: 'Runs a pipeline for each row or group of rows. A run that fails does not stop this pipeline: check its outcome.',
  settings: {
    ...pipelineSettings,
    copyTarget: text('executors_output_transform', {
      label: 'Send the incoming rows to',
      role: 'target',
      port: 'input',
    }),
  },
  writes: true,
  onlyTargets: true,
  aids: [parametersAid(pipelineSettings.parameters, 'pipeline')],
  caveats: ({ inherits, resultsTarget, resultField }) => [
    ...(inherits ? [] : [DEFAULT_HOLDS]),
    ...(resultsTarget && resultField
      ? [`'${resultField}' is false after a failed run. In Hop it stays true.`]
      : []),
  ],
  targetFields({ settings, input }, target) {
    if (sameName(target, settings.resultsTarget)) return outcomeFields(settings, []);
    if (sameName(target, settings.rowsTarget)) return expectedFields(settings.rowFields);
    return sameName(target, settings.filesTarget) ? [fileNameField('pipeline', settings)] : input;
  },
  discoverFields: async ({ settings }) => (settings.rowsTarget ? 'unknown' : undefined),
  run: async (context) => (await import('./executor-run')).runExecutor(context, 'pipeline'),
});

export const workflowExecutor = defineTransform({
  type: 'WorkflowExecutor',
  name: 'Workflow executor',
  category: 'Flow',
  tags: ['loop', 'for each', 'call', 'job', 'run'],
  icon: Network,
  help: 'Runs a workflow for each row or group of rows. A run that fails does not stop this pipeline: check its outcome.',
  settings: workflowSettings,
  writes: true,
  onlyTargets: true,
  aids: [parametersAid(workflowSettings.parameters, 'workflow')],
  caveats: ({ inherits }) => (inherits ? [] : [DEFAULT_HOLDS]),
  fields: () => [],
  targetFields({ settings, input }, target) {
    if (sameName(target, settings.resultsTarget)) return outcomeFields(settings, input);
    if (sameName(target, settings.rowsTarget)) return expectedFields(settings.rowFields);
    return sameName(target, settings.filesTarget) ? [fileNameField('workflow', settings)] : [];
  },
  run: async (context) => (await import('./executor-run')).runExecutor(context, 'workflow'),
});
