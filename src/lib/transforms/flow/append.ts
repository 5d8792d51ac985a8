import { Batch } from '$lib/data/batch';
import { requireSameFields } from '$lib/data/same-fields';
import { defineTransform } from '$lib/engine/plugin/transform';
import { ListPlus } from 'lucide';
import { streamPort } from '../list-settings';

export const append = defineTransform({
  type: 'Append',
  name: 'Append streams',
  category: 'Flow',
  tags: ['union all', 'concatenate', 'order', 'head', 'tail'],
  icon: ListPlus,
  help: 'Gives all the rows of one stream, and then those of another. Both need the same fields.',
  settings: {
    head: streamPort('head_name', { label: 'First stream', port: 'First', injectionKey: 'HEAD_TRANSFORM' }),
    tail: streamPort('tail_name', { label: 'Second stream', port: 'Second', injectionKey: 'TAIL_TRANSFORM' }),
  },
  input: 'none',
  // A stream of earlier results that turns out empty has no fields.
  fields: ({ settings: { head, tail }, fieldsOf }) =>
    [head, tail].map((name) => (name ? fieldsOf(name) : [])).find((fields) => fields.length > 0) ?? [],
  async run({ settings, info, output, outputFields }) {
    for (const name of [settings.head, settings.tail]) {
      for await (const { fields, stored, length } of info(name).borrow()) {
        requireSameFields(name, fields, outputFields, true);
        await output.write(new Batch(outputFields, stored, length));
      }
    }
  },
});
