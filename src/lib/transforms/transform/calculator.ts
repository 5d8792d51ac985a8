import type { Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { valueConverter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Calculator } from 'lucide';
import { ARITHMETIC } from './calculator/arithmetic';
import type { Calculation, Surroundings } from './calculator/calculation';
import { calculatorCaveats } from './calculator/caveats';
import { DATES } from './calculator/dates';
import { FILES } from './calculator/files';
import { ROUNDING } from './calculator/rounding';
import { TEXTS } from './calculator/texts';

const CALCULATIONS: Readonly<Record<string, Calculation>> = {
  COPY_FIELD: {
    label: 'Copy of A',
    arity: 1,
    plan: ([{ type }]) => ({ type, compute: ([column]) => column }),
  },
  ...ARITHMETIC,
  ...ROUNDING,
  ...DATES,
  ...TEXTS,
  ...FILES,
};

const codesTaking = (arity: number): string[] =>
  Object.keys(CALCULATIONS).filter((code) => CALCULATIONS[code].arity >= arity);

const columns = {
  name: text('field_name', { label: 'New field', role: 'new-field', required: true }),
  calculation: choice<string>('calc_type', {
    label: 'Calculation',
    options: {
      '-': 'None (null)',
      CONSTANT: 'The constant written as A',
      ...Object.fromEntries(Object.entries(CALCULATIONS).map(([code, { label }]) => [code, label])),
    },
    aliases: { none: '-', copy_of_field: 'COPY_FIELD' },
  }),
  a: text('field_a', { label: 'A', role: 'input-field' }),
  b: text('field_b', { label: 'B', role: 'input-field', when: { calculation: codesTaking(2) } }),
  c: text('field_c', { label: 'C', role: 'input-field', when: { calculation: codesTaking(3) } }),
  type: valueType('value_type', {
    help: 'The result is converted to it. None takes the usual type of the calculation.',
  }),
  mask: text('conversion_mask', { label: 'Format', role: 'date-or-number-mask' }),
  remove: flag('remove', {
    label: 'Temporary',
    help: 'Later lines can use the field, but it is not passed on.',
  }),
  length: integer('value_length', { label: 'Length', initial: -1, advanced: true }),
  precision: integer('value_precision', {
    label: 'Precision',
    help: 'Also the decimals of a BigNumber quotient, which otherwise has 34 digits.',
    initial: -1,
    advanced: true,
  }),
  decimal: text('decimal_symbol', { label: 'Decimal', advanced: true }),
  grouping: text('grouping_symbol', { label: 'Grouping', advanced: true }),
  currency: text('currency_symbol', { label: 'Currency', advanced: true }),
};

type Line = SettingsOf<typeof columns>;

interface Step {
  readonly field: Field;
  /** `read` gives the incoming fields, and after them those of the earlier steps. */
  compute(
    read: (index: number) => Column,
    length: number,
    surroundings: Surroundings,
  ): Column | Promise<Column>;
}

export const calculator = defineTransform({
  type: 'Calculator',
  name: 'Calculator',
  category: 'Transform',
  tags: ['formula', 'arithmetic', 'multiply', 'divide', 'round', 'date', 'checksum', 'base64', 'derive'],
  icon: Calculator,
  help: 'Adds fields worked out from others: arithmetic, dates, text and checksums of files.',
  settings: {
    calculations: table('calculation', {
      label: 'Calculations',
      help: 'A line can use the fields of the lines above it. An Integer divided by an Integer stays whole: 7 ÷ 2 is 3.',
      columns,
    }),
    failIfNoFile: flag('failIfNoFile', {
      label: 'Fail if a file is missing',
      help: 'For the calculations that read a file.',
      initial: true,
      advanced: true,
    }),
  },
  caveats: ({ calculations }, input) => calculatorCaveats(calculations, typesKnownTo(calculations, input)),
  fields({ settings: { calculations }, input }) {
    const kept = planSteps(calculations, input).filter((_, index) => !calculations[index].remove);
    return appendFields(input, ...kept.map(({ field }) => field));
  },
  run(context) {
    const { settings, input, files, variables } = context;
    const { calculations, failIfNoFile } = settings;
    const steps = planSteps(calculations, input.fields);
    return mapBatches(context, async (batch, report) => {
      const results: Column[] = [];
      const read = (index: number): Column => results[index - batch.fields.length] ?? batch.column(index);
      for (const { field, compute } of steps) {
        results.push(
          await compute(read, batch.length, { target: field, report, files, variables, failIfNoFile }),
        );
      }
      return batch.append(context.outputFields, ...results.filter((_, index) => !calculations[index].remove));
    });
  },
});

/** With the types that the lines state, which takes no planning and so cannot fail. */
function typesKnownTo(lines: readonly Line[], input: readonly Field[]): Field[] {
  return [...input, ...lines.map(({ name, type }) => makeField(name, type))];
}

function planSteps(lines: readonly Line[], input: readonly Field[]): Step[] {
  let known = input;
  return lines.map((line) => {
    try {
      const step = planStep(line, known);
      known = appendFields(known, step.field);
      return step;
    } catch (error) {
      if (error instanceof UserError) error.message = `Calculating '${line.name}': ${error.message}`;
      throw error;
    }
  });
}

function fieldOf(
  { name, type: chosen, mask, length, precision, decimal, grouping, currency }: Line,
  usual: Field['type'],
): Field {
  const type = chosen === 'None' ? usual : chosen;
  const shown = type === 'Integer' ? 0 : type === 'String' ? -1 : precision;
  return makeField(name, type, { mask, length, precision: shown, decimal, grouping, currency });
}

function constantStep(field: Field, value: Value): Step {
  let column = constantColumn(field.type, value, 0);
  return {
    field,
    compute: (_, length) =>
      column.length === length ? column : (column = constantColumn(field.type, value, length)),
  };
}

function planStep(line: Line, known: readonly Field[]): Step {
  // A result becomes the new field's type by the line's format, but is not padded to its length.
  const resultAs = (type: Field['type']): Field => ({ ...fieldOf({ ...line, type }, type), length: -1 });
  const calculation = CALCULATIONS[line.calculation];
  if (!calculation) {
    const field = fieldOf(line, 'String');
    const text = line.calculation === 'CONSTANT' && line.a !== '' ? line.a : null;
    return constantStep(field, valueConverter(resultAs('String'), field)(text));
  }
  const sources = [line.a, line.b, line.c].slice(0, calculation.arity).map((name, position) => {
    if (name === '') throw new UserError(`Choose a field as ${'ABC'[position]}.`);
    return requireField(known, name);
  });
  const plan = calculation.plan(
    sources.map((index) => known[index]),
    fieldOf(line, 'None'),
  );
  const field = fieldOf(line, calculation.defaultType ?? plan.type);
  const result = resultAs(plan.type);
  return {
    field,
    async compute(read, _, surroundings) {
      const column = await plan.compute(sources.map(read), surroundings);
      return result.type === field.type ? column : convertColumn(column, result, field, surroundings.report);
    },
  };
}
