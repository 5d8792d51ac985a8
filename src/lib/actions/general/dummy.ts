import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { CircleDashed } from 'lucide';

export const dummyAction = defineAction({
  type: 'DUMMY',
  name: 'Dummy',
  category: 'General',
  tags: ['nothing', 'placeholder'],
  icon: CircleDashed,
  help: 'Does nothing, and succeeds. Use it to lay out hops.',
  unconditional: true,
  settings: {},
  run: async ({ previous }) => succeeded(previous),
});
