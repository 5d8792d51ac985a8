import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { integer, table, text } from '$lib/model/settings/setting';
import { Coffee } from 'lucide';
import {
  calculationKernel,
  calculationLayout,
  compileCalculations,
  type Calculation,
  type CalculationSettings,
} from './calculations';
import { identityCaveats, javaVersion } from './java-settings';

type Context = Pick<
  FieldsContext<{ expressions: CalculationSettings[] }>,
  'settings' | 'input' | 'variables'
>;

async function compileExpressions({ settings, input, variables }: Context): Promise<Calculation[]> {
  const { compileJava } = await import('./java/compile');
  return compileCalculations(settings.expressions, input, ({ code }, fields, { type }) =>
    compileJava(code, fields, variables, type),
  );
}

export const javaExpression = defineTransform({
  type: 'Janino',
  name: 'User defined Java expression',
  category: 'Scripting',
  tags: ['janino', 'code', 'calculate', 'if', 'ternary'],
  icon: Coffee,
  help: "Works out fields with Java's operators and the common methods of its text, number and date classes.",
  errorHop: true,
  settings: {
    expressions: table('formula', {
      label: 'Expressions',
      help: 'Fields are variables, as in total > 100 ? "large" : "small". An Integer is a Long, and a Number a Double.',
      columns: {
        name: text('field_name', { label: 'New field', role: 'new-field', injectionKey: 'FIELD_NAME' }),
        code: text('formula_string', {
          label: 'Expression',
          role: 'code',
          of: 'java',
          injectionKey: 'FIELD_FORMULA',
        }),
        type: valueType('value_type', { initial: 'String', injectionKey: 'VALUE_TYPE' }),
        length: integer('value_length', {
          label: 'Length',
          absent: -1,
          advanced: true,
          injectionKey: 'VALUE_LENGTH',
        }),
        precision: integer('value_precision', {
          label: 'Precision',
          absent: -1,
          advanced: true,
          injectionKey: 'VALUE_PRECISION',
        }),
        replaces: text('replace_field', {
          label: 'Or replace',
          role: 'input-field',
          help: 'That field keeps its name and type.',
          injectionKey: 'REPLACE_FIELD',
        }),
      },
    }),
    javaVersion,
  },
  caveats: ({ expressions }, input) =>
    identityCaveats(
      expressions.map(({ code }) => code),
      input,
    ),
  fields: ({ settings, input }) => calculationLayout(settings.expressions, input).fields,
  discoverFields: async (context) => void (await compileExpressions(context)),
  async run(context) {
    const calculations = await compileExpressions({ ...context, input: context.input.fields });
    await mapBatches(context, calculationKernel(calculations, context.outputFields, 'UJE001'));
  },
});
