import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { defineTransform, type TransformContext } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Rows3 } from 'lucide';
import { constantColumns, constantFields, constantValues, repeater } from '../constants';

const endless = { neverEnding: true };

const settings = {
  limit: text('limit', {
    label: 'Number of rows',
    initial: '10',
    variables: true,
    when: { neverEnding: false },
  }),
  neverEnding: flag('never_ending', {
    label: 'Never stop',
    help: 'Gives a row at each interval until the run is stopped.',
  }),
  interval: text('interval_in_ms', {
    label: 'Interval in milliseconds',
    initial: '5000',
    variables: true,
    when: endless,
  }),
  timeField: text('row_time_field', {
    label: "Field for the row's time",
    initial: 'now',
    role: 'new-field',
    when: endless,
  }),
  lastTimeField: text('last_time_field', {
    label: "Field for the previous row's time",
    initial: 'FiveSecondsAgo',
    role: 'new-field',
    when: endless,
  }),
  fields: table('fields/field', { label: 'Fields', columns: constantColumns }),
};
type Settings = SettingsOf<typeof settings>;

export const rowGenerator = defineTransform({
  type: 'RowGenerator',
  name: 'Generate rows',
  category: 'Input',
  tags: ['constant', 'repeat', 'test data', 'timer'],
  icon: Rows3,
  help: 'Makes a number of identical rows, which may have no fields at all.',
  settings,
  input: 'none',
  fields: ({ settings }) => appendFields(timeFields(settings), ...constantFields(settings.fields)),
  run: (context) => (context.settings.neverEnding ? tick(context) : generate(context)),
});

function timeFields({ neverEnding, timeField, lastTimeField }: Settings): Field[] {
  return neverEnding ? [timeField, lastTimeField].filter(Boolean).map((name) => makeField(name, 'Date')) : [];
}

async function generate({
  settings,
  outputFields,
  output,
  batchRows,
}: TransformContext<Settings>): Promise<void> {
  const repeat = repeater(outputFields, constantValues(settings.fields));
  const limit = wholeNumber(settings.limit, 'Number of rows');
  if (limit < 0) throw new UserError(`'Number of rows' cannot be ${limit}.`);
  for (let left = limit; left > 0; left -= batchRows) {
    await output.write(repeat(Math.min(left, batchRows)));
  }
}

async function tick({ settings, outputFields, output, sleep }: TransformContext<Settings>): Promise<void> {
  const interval = wholeNumber(settings.interval, 'Interval in milliseconds', 0);
  const values = constantValues(settings.fields);
  for (let last: number | null = null; ;) {
    const now = Date.now();
    const times = [...(settings.timeField ? [now] : []), ...(settings.lastTimeField ? [last] : [])];
    await output.write(Batch.fromRows(outputFields, [[...times, ...values]]));
    last = now;
    if (interval > 0) await sleep(interval);
  }
}
