import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { CircleStop } from 'lucide';

export const endRepeat = defineAction({
  type: 'EndRepeat',
  name: 'End repeat',
  category: 'General',
  tags: ['loop', 'break', 'stop', 'until'],
  icon: CircleStop,
  help: 'Tells the Repeat action that runs this workflow not to run it again, and succeeds.',
  settings: {},
  async run(context) {
    context.endRepeat();
    return succeeded(context.previous);
  },
});
