import { defineAction } from '$lib/engine/plugin/action';
import { table, text } from '$lib/model/settings/setting';
import { FlaskConical } from 'lucide';

export const runPipelineTests = defineAction({
  type: 'RunPipelineTests',
  name: 'Run pipeline unit tests',
  category: 'General',
  tags: ['test', 'golden', 'data set', 'verify'],
  icon: FlaskConical,
  help: 'Runs pipelines on their input data sets, and fails unless their rows match the golden data sets.',
  settings: {
    tests: table('test_names/test_name', {
      label: 'Tests',
      columns: {
        name: text('name', { label: 'Unit test', role: 'metadata', of: 'unit-test', variables: true }),
      },
    }),
  },
  filesRead: async (context) =>
    (await import('./unit-test')).filesOfTests(
      context,
      context.settings.tests.map(({ name }) => name),
    ),
  run: async (context) =>
    (await import('./unit-test')).runUnitTests(
      context,
      context.settings.tests.map(({ name }) => name),
    ),
});
