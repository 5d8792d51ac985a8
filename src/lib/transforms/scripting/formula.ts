import { parseValueType, TYPE_IDS, type Field } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { SquareFunction } from 'lucide';
import {
  calculationKernel,
  calculationLayout,
  compileCalculations,
  hasVariables,
  type Calculation,
} from './calculations';

const TYPES = Object.entries(TYPE_IDS);

const columns = {
  name: text('field_name', { label: 'New field', role: 'new-field' }),
  code: text('formula', {
    label: 'Formula',
    role: 'code',
    of: 'formula',
    variables: true,
    formerly: ['formula_string'],
  }),
  // Hop writes the type's number here, not its name.
  type: choice('value_type', {
    label: 'Type',
    options: Object.fromEntries(TYPES.map(([name, id]) => [id, name])),
    aliases: { '': '0', ...Object.fromEntries(TYPES.map(([name, id]) => [name.toLowerCase(), `${id}`])) },
    initial: `${TYPE_IDS.Number}`,
  }),
  length: integer('value_length', { label: 'Length', absent: -1, advanced: true }),
  precision: integer('value_precision', { label: 'Precision', absent: -1, advanced: true }),
  replaces: text('replace_field', {
    label: 'Or replace',
    role: 'input-field',
    help: 'That field keeps its name and type.',
  }),
  nullIsNa: flag('set_na', {
    label: 'Null is #N/A',
    help: 'Otherwise a null is a blank cell.',
    advanced: true,
  }),
};

type FormulaRow = SettingsOf<typeof columns>;

const typed = (row: FormulaRow) => ({ ...row, type: parseValueType(row.type) });

async function compileFormulas(
  rows: readonly FormulaRow[],
  input: readonly Field[],
  onLost?: (field: Field) => void,
): Promise<Calculation[]> {
  const { compileFormula } = await import('./spreadsheet/compile');
  return compileCalculations(rows.map(typed), input, ({ code, nullIsNa }, fields, target, aliases) =>
    compileFormula(code, { fields, aliases, nullIsNa }, target, () => onLost?.(target)),
  );
}

export const formula = defineTransform({
  type: 'Formula',
  name: 'Formula',
  category: 'Scripting',
  tags: ['excel', 'spreadsheet', 'expression', 'calculate', 'if', 'function'],
  icon: SquareFunction,
  help: "Works out fields with a spreadsheet's formulas.",
  settings: {
    formulas: table('formulas/formula', {
      label: 'Formulas',
      formerly: ['formula'],
      help: 'Write a field as [name], as in IF([total] > 100, "large", "small"). An error such as #DIV/0! gives null.',
      columns,
    }),
  },
  caveats({ formulas }) {
    const differs =
      /\b(DOLLAR|COMPLEX|ROMAN|NETWORKDAYS|WEEKNUM|MONTHEND|PREVWEEKDAY|STRINGCOUNT|UNICHAR|UNICODE|N)\s*\(/gi;
    const names = new Set(
      formulas.flatMap(({ code }) => Array.from(code.matchAll(differs), ([, name]) => name.toUpperCase())),
    );
    return [...names].map(
      (name) => `${name} follows a spreadsheet's rules, where Hop's fails or differs for some values.`,
    );
  },
  fields: ({ settings, input }) => calculationLayout(settings.formulas.map(typed), input).fields,
  async discoverFields({ settings, input }) {
    const known = settings.formulas.map((row) => (hasVariables(row.code) ? { ...row, code: '0' } : row));
    return void (await compileFormulas(known, input));
  },
  async run(context) {
    const warned = new Set<Field>();
    const calculations = await compileFormulas(context.settings.formulas, context.input.fields, (field) => {
      if (warned.has(field)) return;
      warned.add(field);
      context.log.warn(
        `A formula gave a number for the ${field.type} field '${field.name}', which becomes null, as in Hop. Change the type, or use TEXT.`,
      );
    });
    await mapBatches(context, calculationKernel(calculations, context.outputFields));
  },
});
