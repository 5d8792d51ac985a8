import { sendSettled } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { condition, text } from '$lib/model/settings/setting';
import { Funnel } from 'lucide';
import { checkCondition, conditionTest, writeFlagged } from '../conditions';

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
    checkCondition(settings.condition, variables, input);
    return input;
  },
  async run(context) {
    const { settings, input } = context;
    const test = conditionTest(settings.condition, context.variables, input.fields);
    const [onTrue, onFalse] = [settings.trueTarget, settings.falseTarget].map((name) =>
      name === '' ? undefined : context.target(name),
    );
    const matching = onTrue ?? (onFalse ? undefined : context.output);
    for await (const batch of input.borrow()) {
      const problems = context.problems(batch);
      const flags = test(batch.reportingTo(problems.report), problems.report);
      // With no error hop, what is sent is always the start of the batch.
      await sendSettled(problems, batch, async (rows) => {
        if (matching) await writeFlagged(matching, rows, flags, 1);
        if (onFalse) await writeFlagged(onFalse, rows, flags, 0);
      });
    }
  },
});
