import { Batch } from '$lib/data/batch';
import { UserError, type ReportProblem } from '$lib/data/errors';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { shareOf } from '$lib/engine/spill';
import { conditionTest, takeFlagged } from '../conditions';
import { HeldRows } from './held-rows';
import { hasCondition, mainFirst, type JoinRowsSettings } from './join-rows';
import { product } from './product';

export async function joinAll(context: TransformContext<JoinRowsSettings>): Promise<void> {
  const { settings, variables, output, outputFields } = context;
  const readers = new Map(context.readApart('hop').map(({ from, reader }) => [from, reader]));
  const [main, ...others] = mainFirst([...readers.keys()], settings.main).map((name) => readers.get(name)!);
  if (!main) return;
  const share = shareOf(
    { ...context, openSpill: () => context.openSpill(settings.folder) },
    1 / readers.size,
  );
  const held = others.map(() => new HeldRows(share));
  for (const [index, reader] of others.entries())
    for await (const batch of reader) await held[index].add(batch);

  const test = hasCondition(settings) && conditionTest(settings.condition, variables, outputFields);
  let done = 0;
  // A combination is no row of any one stream, so the engine could not say where it is.
  const fail: ReportProblem = ({ row, field, message }) => {
    throw new UserError(`Combination ${done + row + 1}, field '${field}': ${message}`);
  };
  for await (const { stored, length } of product(main.borrow(), held, context.batchRows)) {
    const rows = new Batch(outputFields, stored, length);
    await output.write(test ? takeFlagged(rows, test(rows.reportingTo(fail), fail), 1) : rows);
    done += length;
  }
}
