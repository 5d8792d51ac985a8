import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Drama } from 'lucide';
import { CATEGORY_NAMES, findTopic, topicNames } from './fake-topics';

const columns = {
  name: text('name', { label: 'New field', role: 'new-field' }),
  category: text('type', { label: 'Category', suggestions: CATEGORY_NAMES }),
  topic: text('topic', { label: 'Topic' }),
  parameters: table('arguments/argument', {
    label: 'Arguments',
    help: 'For topics that take them, such as the two bounds of numberBetween.',
    columns: {
      value: text('value', { label: 'Value', variables: true }),
      type: text('type', {
        label: 'Java type',
        help: 'Hop needs it to pick among topics of one name.',
        initial: 'int',
        suggestions: ['int', 'long', 'double', 'boolean', 'java.lang.String'],
      }),
    },
  }),
};

const settings = {
  locale: text('locale', {
    label: 'Locale',
    help: 'What a locale lacks comes in English.',
    initial: 'en',
    variables: true,
    suggestions: 'en en-GB en-US de de-CH es fr it ja ko nl pl pt pt-BR ru sv tr uk zh-CN'.split(' '),
  }),
  fields: table('fields/field', { label: 'Fields', columns }),
};

export type FakeSettings = SettingsOf<typeof settings>;

/** As in Hop, a line that is not filled in is passed over. */
export function completeLines({ fields }: FakeSettings): FakeSettings['fields'] {
  return fields.filter(({ name, category, topic }) => name && category && topic);
}

export const fake = defineTransform({
  type: 'Fake',
  name: 'Fake data',
  category: 'Input',
  tags: ['faker', 'test data', 'mock', 'random names', 'anonymize', 'sample'],
  icon: Drama,
  help: 'Adds made-up names, addresses and the like to each row. Generate rows can supply the rows.',
  settings,
  aids: [{ setting: columns.topic, suggest: async (_, { category }) => topicNames(category as string) }],
  fields: ({ settings, input }) =>
    appendFields(
      input,
      ...completeLines(settings).map(({ name, category, topic }) =>
        makeField(name, findTopic(category, topic).type),
      ),
    ),
  run: async (context) => (await import('./fake-run')).addFakes(context),
});
