import type { Batch } from '$lib/data/batch';
import { BatchQueue } from '$lib/engine/batch-queue';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, text } from '$lib/model/settings/setting';
import { Construction } from 'lucide';
import { spillFolder } from '../list-settings';

export const blocking = defineTransform({
  type: 'BlockingTransform',
  name: 'Blocking transform',
  category: 'Flow',
  tags: ['wait', 'hold', 'barrier', 'last row', 'synchronise'],
  icon: Construction,
  help: 'Passes nothing on until its last row has come.',
  settings: {
    passesAll: flag('pass_all_rows', {
      label: 'Then pass on every row',
      help: 'When off, only the last row goes on.',
    }),
    folder: { ...spillFolder, when: { passesAll: true } },
    // The run's memory budget decides when to spill.
    prefix: text('prefix', { label: 'File prefix', initial: 'block', hidden: true }),
    rowsInMemory: integer('cache_size', { label: 'Rows in memory', initial: 5000, hidden: true }),
    compress: flag('compress', { label: 'Compress files', initial: true, hidden: true }),
  },
  async run({ settings, input, output, memoryBudget, openSpill, progress }) {
    if (!settings.passesAll) {
      let last: Batch | undefined;
      for await (const batch of input.borrow()) last = batch.slice(batch.length - 1).copy();
      return last && output.write(last);
    }
    const held = new BatchQueue(memoryBudget, () => openSpill(settings.folder));
    for await (const batch of input) await held.push(batch);
    const total = held.rows;
    for (let batch; (batch = await held.shift()); progress(total - held.rows, total))
      await output.write(batch);
  },
});
