import { buildColumn } from '$lib/data/cells';
import { constantColumn } from '$lib/data/column-rows';
import { appendFields, makeField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, table, text } from '$lib/model/settings/setting';
import { CalendarCog } from 'lucide';
import { addOrGive } from './added-values';
import { FACTS, VARIABLE_DATE } from './system-facts';

export const systemInfo = defineTransform({
  type: 'SystemInfo',
  name: 'Get system info',
  category: 'Input',
  tags: ['now', 'today', 'current date', 'timestamp', 'host name', 'pipeline name', 'previous result'],
  icon: CalendarCog,
  help: 'Adds the time, or facts about the run and the machine, to each row. With no incoming hop it gives one row.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      help: 'An end is at 23:59:59.999. Sizes are in bytes. In the browser the host is localhost, and its process and memory are null.',
      columns: {
        name: text('name', { label: 'New field', role: 'new-field', injectionKey: 'FIELD_NAME' }),
        fact: choice('type', {
          label: 'Value',
          options: Object.fromEntries(Object.entries(FACTS).map(([code, { label }]) => [code, label])),
          absent: '',
          initial: 'system date (fixed)',
          aliases: {
            'pipeline name': ' pipeline name',
            'pipeline file name': ' pipeline file name',
            'transformation name': ' pipeline name',
            'transformation file name': ' pipeline file name',
            'copy of step': 'copy of transform',
            'job start date range': 'workflow start date range',
            'job end date range': 'workflow end date range',
          },
          injectionKey: 'FIELD_TYPE',
        }),
      },
    }),
  },
  input: 'optional',
  caveats: ({ fields }) =>
    fields
      .filter(({ fact }) => fact.endsWith('start date range'))
      .map(
        ({ name }) =>
          `'${name}' is null. Where Hop records its runs, it gives the time of the last good one.`,
      ),
  fields: ({ settings, input }) =>
    appendFields(
      input,
      ...settings.fields.map(({ name, fact }) => {
        const type = FACTS[fact]?.type ?? 'None';
        return makeField(name, type, type === 'Integer' ? { length: 10 } : {});
      }),
    ),
  async run(context) {
    const { settings, pipeline, copy } = context;
    const situation = { ...(await pipeline.facts()), previous: await pipeline.previousResult(), copy };
    const makers = settings.fields.map(({ fact }) => {
      const { type, valueIn } = FACTS[fact];
      if (fact === VARIABLE_DATE) return (rows: number) => buildColumn(type, rows, () => valueIn(situation));
      const value = valueIn(situation);
      return (rows: number) => constantColumn(type, value, rows);
    });
    await addOrGive(context, (rows) => makers.map((make) => make(rows)));
  },
});
