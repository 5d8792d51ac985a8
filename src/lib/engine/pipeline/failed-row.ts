import { shownText } from '$lib/data/shown-text';
import { shorten, StreamError } from '../failure';
import type { Failure } from '../result';

const MOST_CELLS = 200;

/** The row that an error is about, where it is known and may be shown. */
export function cellsOf(error: unknown): Failure['cells'] {
  if (!(error instanceof StreamError) || error.problem.isConfidential) return undefined;
  const { batch, problem } = error;
  if (!batch || problem.row >= batch.length) return undefined;
  const row = batch.slice(problem.row, problem.row + 1);
  return row.fields.slice(0, MOST_CELLS).map(({ name }, index) => {
    const text = shownText(row, 0, index);
    return { field: name, text: text && shorten(text) };
  });
}
