import type { BoolColumn } from '$lib/data/column';
import { rowsFlagged } from '$lib/data/column-rows';
import { ValueError } from '$lib/data/errors';
import { makeField, type Field } from '$lib/data/field';
import { sendSettled } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';
import { text } from '$lib/model/settings/setting';
import { ListFilter } from 'lucide';
import { calculationKernel, hasVariables, type Calculation } from './calculations';
import { identityCaveats } from './java-settings';

async function compileCondition(
  code: string,
  fields: readonly Field[],
  variables: Variables,
): Promise<Calculation> {
  const { reads, evaluate } = (await import('./java/compile')).compileJava(
    code,
    fields,
    variables,
    'Boolean',
  );
  return {
    reads,
    index: fields.length,
    evaluate(row) {
      const holds = evaluate(row);
      if (holds === null) throw new ValueError('The condition is null, which is neither true nor false');
      return holds;
    },
  };
}

export const javaFilter = defineTransform({
  type: 'JavaFilter',
  name: 'Java filter',
  category: 'Flow',
  tags: ['janino', 'where', 'condition', 'expression', 'if'],
  icon: ListFilter,
  help: 'Keeps the rows for which a Java expression is true, or sends them one way and the rest another.',
  settings: {
    condition: text('condition', {
      label: 'Condition',
      help: 'Fields are variables, as in total > 100 && "EU".equals(region).',
      role: 'code',
      of: 'java',
      initial: 'true',
      variables: true,
      required: true,
    }),
    trueTarget: text('send_true_to', { port: 'True', label: 'Send matching rows to', role: 'target' }),
    falseTarget: text('send_false_to', { port: 'False', label: 'Send other rows to', role: 'target' }),
  },
  caveats: ({ condition }, input) => identityCaveats([condition], input),
  async discoverFields({ settings, input, variables }) {
    if (!hasVariables(settings.condition)) await compileCondition(settings.condition, input, variables);
    return undefined;
  },
  async run(context) {
    const { settings, input } = context;
    const condition = await compileCondition(settings.condition, input.fields, context.variables);
    const test = calculationKernel([condition], [...input.fields, makeField('', 'Boolean')]);
    const targets = [settings.falseTarget, settings.trueTarget].map((name) =>
      name ? context.target(name) : undefined,
    );
    if (!targets.some(Boolean)) targets[1] = context.output;
    for await (const batch of input.borrow()) {
      const problems = context.problems(batch);
      const tested = await test(batch.reportingTo(problems.report), problems.report);
      const { values } = tested.stored[condition.index] as BoolColumn;
      await sendSettled(problems, batch, async (rows) => {
        for (const [flag, target] of targets.entries())
          await target?.write(rows.take(rowsFlagged(values.subarray(0, rows.length), flag)));
      });
    }
  },
});
