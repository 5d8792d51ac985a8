import { UserError } from '$lib/data/errors';
import { passThrough } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text } from '$lib/model/settings/setting';
import { Hourglass } from 'lucide';

export const blockUntilFinished = defineTransform({
  type: 'BlockUntilTransformsFinish',
  name: 'Block until transforms finish',
  category: 'Flow',
  tags: ['wait', 'hold', 'barrier', 'after', 'synchronise'],
  icon: Hourglass,
  help: 'Holds its rows back until other transforms have finished, and their files are complete.',
  settings: {
    awaited: table('transforms/transform', {
      label: 'Wait for',
      help: 'Copies are numbered from 0. To wait for several, give each a line.',
      columns: {
        name: text('name', { label: 'Transform', role: 'transform', variables: true, required: true }),
        copy: text('CopyNr', { label: 'Copy', initial: '0', variables: true }),
      },
    }),
  },
  // As in Hop, what is no number means the first copy.
  waitsFor: ({ awaited }) =>
    awaited.map(({ name, copy }) => ({ transform: name, copy: Number.parseInt(copy) || 0 })),
  fields({ settings, input }) {
    if (settings.awaited.length === 0) throw new UserError('It needs at least one transform to wait for.');
    return input;
  },
  run: passThrough,
});
