import { defineTransform } from '$lib/engine/plugin/transform';
import { text, type SettingsOf } from '$lib/model/settings/setting';
import { Pipette } from 'lucide';

const settings = {
  size: text('reservoir_sampling/sample_size', {
    label: 'Sample size',
    help: 'With 0 every row passes, and with less than 0 none does.',
    initial: '100',
    variables: true,
    required: true,
  }),
  seed: text('reservoir_sampling/seed', {
    label: 'Seed',
    help: 'The same seed picks the same rows, here and in Hop.',
    initial: '1',
    variables: true,
    required: true,
  }),
};
export type ReservoirSettings = SettingsOf<typeof settings>;

export const reservoirSampling = defineTransform({
  type: 'ReservoirSampling',
  name: 'Reservoir sampling',
  category: 'Statistics',
  tags: ['random', 'sample', 'subset'],
  icon: Pipette,
  help: 'Picks a fixed number of rows at random, from a stream of any length.',
  settings,
  run: async (context) => (await import('./reservoir-sampling-run')).sample(context),
});
