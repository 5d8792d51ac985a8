import type { Batch } from '$lib/data/batch';
import { rowsFlagged } from '$lib/data/column-rows';
import { compileCondition } from '$lib/data/compile-condition';
import type { Condition } from '$lib/data/condition';
import { sendSettled } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';
import { condition, text } from '$lib/model/settings/setting';
import { Funnel } from 'lucide';

export const filterRows = defineTransform({
  type: 'FilterRows',
  name: 'Filter rows',
  category: 'Flow',
  tags: ['where', 'condition', 'if', 'keep', 'exclude', 'split'],
  icon: Funnel,
  help: 'Keeps the rows that meet a condition, or sends them one way and the rest another.',
  settings: {
    condition: condition('compare/condition', {
      label: 'Condition',
      help: 'Comparisons join from top to bottom, and AND does not bind more tightly than OR.',
      injectionKey: false,
    }),
    trueTarget: text('send_true_to', {
      port: 'True',
      label: 'Send matching rows to',
      help: 'With neither target set, matching rows go down every hop. With one set, rows for the other are dropped.',
      role: 'target',
      injectionKey: 'SEND_TRUE_TRANSFORM',
    }),
    falseTarget: text('send_false_to', {
      port: 'False',
      label: 'Send other rows to',
      role: 'target',
      injectionKey: 'SEND_FALSE_TRANSFORM',
    }),
  },
  fields({ settings, variables, input }) {
    const resolved = withVariables(settings.condition, variables);
    // A variable may be known only to the run.
    if (!hasVariables(resolved)) compileCondition(resolved, input);
    return input;
  },
  async run(context) {
    const { settings, input } = context;
    const test = compileCondition(withVariables(settings.condition, context.variables), input.fields);
    const [onTrue, onFalse] = [settings.trueTarget, settings.falseTarget].map((name) =>
      name === '' ? undefined : context.target(name),
    );
    const matching = onTrue ?? (onFalse ? undefined : context.output);
    for await (const batch of input.borrow()) {
      const problems = context.problems(batch);
      const flags = test(batch.reportingTo(problems.report), problems.report);
      // With no error hop, what is sent is always the start of the batch.
      await sendSettled(problems, batch, async (rows) => {
        await matching?.write(takeFlagged(rows, flags, 1));
        await onFalse?.write(takeFlagged(rows, flags, 0));
      });
    }
  },
});

function withVariables({ constant, children, ...rest }: Condition, variables: Variables): Condition {
  return {
    ...rest,
    constant: constant && { ...constant, text: variables.resolve(constant.text) },
    children: children.map((child) => withVariables(child, variables)),
  };
}

function hasVariables({ constant, children }: Condition): boolean {
  return /\$\{|%%/.test(constant?.text ?? '') || children.some(hasVariables);
}

function takeFlagged(batch: Batch, flags: Uint8Array, wanted: number): Batch {
  const rows = rowsFlagged(flags.subarray(0, batch.length), wanted);
  return rows.length === batch.length ? batch : batch.take(rows);
}
