import { Decimal } from '$lib/data/decimal';
import { expect } from 'vitest';
import { batchOf, fields, runTransform } from './flows';

const READERS = {
  Integer: BigInt,
  Number,
  BigNumber: Decimal.parse,
  Date: Date.parse,
  Boolean: (text) => text === 'Y',
};

/** `grid('k String, v Integer', 'a,1; b,')`. An empty cell is null. */
export function grid(header, lines = '') {
  const specs = fields(...header.split(', '));
  const cell = (text, at) => (text === '' ? null : (READERS[specs[at].type] ?? String)(text));
  return batchOf(specs, lines ? lines.split('; ').map((line) => line.split(',').map(cell)) : []);
}

/** The reverse of `grid`. */
export function linesOf(rows) {
  return rows.map((row) => row.map((value) => value ?? '').join(',')).join('; ');
}

export function named(...names) {
  return names.map((name) => ({ name }));
}

/** `runTransform` in batches of several sizes, with and without memory, which must all end alike. */
export async function runEveryWay(declaration, settings, options) {
  const runs = [];
  for (const [batchRows, memoryMb] of [
    [1, 0],
    [3, 0],
    [4, 256],
    [10_000, 256],
  ])
    runs.push(await runTransform(declaration, settings, { ...options, batchRows, memoryMb }));
  const outcomes = runs.map((run) => [
    run.failure?.message,
    ...(run.failure ? [] : [...(options.targets ?? ['subject']), 'rejected'].map(run.rows)),
  ]);
  for (const outcome of outcomes) expect(outcome).toEqual(outcomes.at(-1));
  const run = runs.at(-1);
  const header = run.fields?.map(({ name, type }) => `${name} ${type}`).join(', ');
  return { ...run, header, lines: linesOf(run.output), error: run.failure?.message };
}
