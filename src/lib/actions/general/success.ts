import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { CircleCheck } from 'lucide';

export const success = defineAction({
  type: 'SUCCESS',
  name: 'Success',
  category: 'General',
  tags: ['end', 'done', 'ok'],
  icon: CircleCheck,
  help: 'Succeeds, whatever came before. Put it at the end of a path that handles a failure.',
  settings: {},
  run: async ({ previous }) => succeeded(previous),
});
