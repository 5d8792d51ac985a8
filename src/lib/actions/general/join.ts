import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { Merge } from 'lucide';

export const join = defineAction({
  type: 'JOIN',
  name: 'Join',
  category: 'General',
  tags: ['parallel', 'wait', 'synchronise', 'branches'],
  icon: Merge,
  help: 'Waits for all the branches that lead to it, and goes on once, with the result of the first to arrive. It fails if an action with a success hop to it has failed.',
  joins: true,
  settings: {},
  run: async ({ previous }) => succeeded(previous),
});
