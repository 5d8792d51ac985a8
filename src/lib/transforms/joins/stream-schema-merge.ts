import { UserError } from '$lib/data/errors';
import { javaTexts } from '$lib/data/java-text';
import { defineTransform } from '$lib/engine/plugin/transform';
import { Combine } from 'lucide';
import { streamList, streamNames } from '../list-settings';
import { aligned, mergedFields } from './layouts';

export const streamSchemaMerge = defineTransform({
  type: 'StreamSchema',
  name: 'Stream schema merge',
  category: 'Flow',
  tags: ['union', 'append', 'by name', 'different fields', 'layout'],
  icon: Combine,
  help: 'Gives the rows of several streams with the fields of them all. Fields match by name, and are null where a stream lacks them.',
  settings: {
    streams: streamList('transforms/transform', {
      help: 'They are read in this order. A field that has several types becomes a String.',
    }),
  },
  input: 'none',
  fields({ settings, fieldsOf }) {
    const names = streamNames(settings.streams);
    if (names.length === 0) throw new UserError('It needs at least one stream.');
    return mergedFields(names.map(fieldsOf));
  },
  async run({ settings, info, output, outputFields }) {
    for (const name of streamNames(settings.streams)) {
      for await (const batch of info(name).borrow())
        await output.write(aligned(batch, outputFields, (column, from) => javaTexts(column, from)));
    }
  },
});
