import { passThrough } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { CircleDashed } from 'lucide';

export const dummy = defineTransform({
  type: 'Dummy',
  name: 'Dummy (do nothing)',
  category: 'Flow',
  tags: ['placeholder', 'pass', 'merge', 'union'],
  icon: CircleDashed,
  help: 'Passes rows on unchanged. Use it to end a branch, or to bring streams together.',
  settings: {},
  input: 'any-rows',
  run: passThrough,
});
