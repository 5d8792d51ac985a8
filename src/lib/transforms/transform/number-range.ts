import { buildColumn } from '$lib/data/cells';
import { isNull, type Float64Column } from '$lib/data/column';
import { convertColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text } from '$lib/model/settings/setting';
import { ChartColumnIncreasing } from 'lucide';
import { changeColumns, type ColumnChange } from '../field-changes';

const NUMBER = makeField('', 'Number');

export const numberRange = defineTransform({
  type: 'NumberRange',
  name: 'Number range',
  category: 'Transform',
  tags: ['bucket', 'bin', 'band', 'classify', 'interval', 'between'],
  icon: ChartColumnIncreasing,
  help: 'Names the range that a number falls in.',
  settings: {
    source: text('inputField', { label: 'Field', role: 'input-field', injectionKey: 'INPUT_FIELD' }),
    result: text('outputField', {
      label: 'New field',
      role: 'new-field',
      initial: 'range',
      required: true,
      injectionKey: 'OUTPUT_FIELD',
    }),
    ranges: table('rules/rule', {
      label: 'Ranges',
      help: 'An empty bound is open. Where ranges overlap, their names are joined with commas.',
      columns: {
        lower: text('lower_bound', { label: 'At least', injectionKey: 'LOWER_BOUND' }),
        upper: text('upper_bound', { label: 'Less than', injectionKey: 'UPPER_BOUND' }),
        name: text('value', { label: 'Name', injectionKey: 'VALUE' }),
      },
    }),
    fallback: text('fallBackValue', {
      label: 'Name for all else',
      help: 'For nulls too.',
      initial: 'unknown',
      injectionKey: 'FALL_BACK_VALUE',
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    requireField(input, settings.source);
    for (const { lower, upper } of settings.ranges) [lower, upper].forEach(boundOf);
    return appendFields(input, makeField(settings.result, 'String', { length: 255 }));
  },
  run(context) {
    const { settings, input } = context;
    const source = requireField(input.fields, settings.source);
    const ranges = settings.ranges.map(({ lower, upper, name }) => ({
      lower: boundOf(lower, -Number.MAX_VALUE),
      upper: boundOf(upper, Number.MAX_VALUE),
      name,
    }));
    const nameOf = (value: number): string => {
      let names = '';
      for (const { lower, upper, name } of ranges)
        if (value >= lower && value < upper) names += names ? `,${name}` : name;
      return names || settings.fallback;
    };
    const compute: ColumnChange['compute'] = (batch, report) => {
      const numbers = convertColumn(
        batch.column(source),
        input.fields[source],
        NUMBER,
        report,
      ) as Float64Column;
      return buildColumn('String', batch.length, (row) =>
        nameOf(isNull(numbers, row) ? NaN : numbers.values[row]),
      );
    };
    return changeColumns(context, [{ compute }], 'NumberRange001');
  },
});

function boundOf(text: string, whenOpen: number): number {
  if (text.trim() === '') return whenOpen;
  const [, number] =
    /^\s*([+-]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|Infinity))[dDfF]?\s*$/.exec(text) ?? [];
  if (number === undefined)
    throw new UserError(`The bound '${text}' is not a number. Write it as in 1234.5.`);
  return Number(number);
}
