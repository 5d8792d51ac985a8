import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';

/** An incoming field on its way into a document. */
export interface Printer {
  readonly index: number;
  /** With the format to print by. */
  readonly field: Field;
  /** May throw `ValueError`. */
  encode(text: string): string;
}

export type Texts = (string | null)[];

export function printColumn(batch: Batch, { index, field, encode }: Printer, report: ReportProblem): Texts {
  const column = formatColumn(batch.column(index), field, report);
  const texts: Texts = [];
  for (let row = 0; row < batch.length; row++) {
    const text = textAt(column, row);
    try {
      texts.push(text === null ? null : encode(text));
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field: field.name, value: text, message: error.message });
      texts.push(null);
    }
  }
  return texts;
}

/** Each incoming batch with what `print` makes of it. The first row that it reports fails the run. */
export async function* printedBatches<T>(
  context: TransformContext<unknown>,
  print: (batch: Batch, report: ReportProblem) => T,
): AsyncGenerator<[Batch, T]> {
  for await (const batch of context.input) {
    const problems = context.problems(batch);
    const printed = print(batch.reportingTo(problems.report), problems.report);
    await problems.settle(batch);
    yield [batch, printed];
  }
}
