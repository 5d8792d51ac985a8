import { appendFields } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table } from '$lib/model/settings/setting';
import { Pi } from 'lucide';
import { constantColumns, constantFields, constantValues, repeater } from '../constants';

export const constant = defineTransform({
  type: 'Constant',
  name: 'Add constants',
  category: 'Transform',
  tags: ['fixed', 'value', 'literal', 'new field'],
  icon: Pi,
  help: 'Adds fields that have the same value in every row.',
  settings: { fields: table('fields/field', { label: 'Fields', columns: constantColumns }) },
  fields: ({ settings, input }) => appendFields(input, ...constantFields(settings.fields)),
  run(context) {
    const { fields } = context.settings;
    const repeat = repeater(constantFields(fields), constantValues(fields));
    return mapBatches(context, (batch) => batch.append(context.outputFields, ...repeat(batch.length).stored));
  },
});
