import { Batch } from '$lib/data/batch';
import { defineTransform } from '$lib/engine/plugin/transform';
import { CircleSlash2 } from 'lucide';

export const detectEmptyStream = defineTransform({
  type: 'DetectEmptyStream',
  name: 'Detect empty stream',
  category: 'Flow',
  tags: ['no rows', 'nothing', 'check'],
  icon: CircleSlash2,
  help: 'Gives one row of nulls if no row comes in, and otherwise nothing.',
  settings: {},
  input: 'any-rows',
  async run({ input, output, outputFields }) {
    let rows = 0;
    for await (const batch of input.borrow()) rows += batch.length;
    if (rows === 0) await output.write(Batch.fromRows(outputFields, [[]]));
  },
});
