import { expect } from 'vitest';
import { batchOf, runTransform } from './flows';

/** `runTransform` on these rows, in small batches and in one, which must give the same. A bare value is a row. */
export async function runOnRows(declaration, settings, specs, rows, options = {}) {
  const input = batchOf(
    specs,
    rows.map((row) => (Array.isArray(row) ? row : [row])),
  );
  const run = (batchRows) => runTransform(declaration, settings, { input, batchRows, ...options });
  const [small, whole] = [await run(2), await run(1000)];
  const outcome = ({ failure, output, rows }) => failure?.message ?? [output, rows('rejected')];
  expect(outcome(small)).toEqual(outcome(whole));
  return { ...whole, last: whole.output.map((row) => row.at(-1)), rejected: whole.rows('rejected') };
}
