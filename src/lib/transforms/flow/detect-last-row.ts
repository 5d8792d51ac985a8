import type { Batch } from '$lib/data/batch';
import { constantColumn } from '$lib/data/column-rows';
import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { text } from '$lib/model/settings/setting';
import { ListEnd } from 'lucide';

export const detectLastRow = defineTransform({
  type: 'DetectLastRow',
  name: 'Identify last row in a stream',
  category: 'Flow',
  tags: ['final', 'end', 'detect', 'flag'],
  icon: ListEnd,
  help: 'Adds a Boolean that is true on the last row alone.',
  settings: {
    field: text('resultfieldname', {
      label: 'New field',
      role: 'new-field',
      initial: 'result',
      variables: true,
      required: true,
    }),
  },
  fields: ({ settings, input }) => appendFields(input, makeField(settings.field, 'Boolean')),
  async run({ input, output, outputFields }) {
    const write = (rows: Batch, isLast: boolean): Promise<void> =>
      output.write(rows.append(outputFields, constantColumn('Boolean', isLast, rows.length)));
    let latest: Batch | undefined;
    for await (const batch of input.borrow()) {
      if (latest) await write(latest, false);
      await write(batch.slice(0, batch.length - 1), false);
      latest = batch.slice(batch.length - 1).copy();
    }
    if (latest) await write(latest, true);
  },
});
