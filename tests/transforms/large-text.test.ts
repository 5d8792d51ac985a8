// CSV file input, Filter rows and Text file output together, on shapes that strain their buffers.
import { csvInput, filterRows, textFileOutput } from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { comparison, constant } from '../support/conditions';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf } from '../support/flows';

const textOf = (rows) => rows.map((cells) => `${cells.join(',')}\n`).join('');

/** Copies a table whose first column is the row's number, but for row 1. */
async function expectCopied(fields, rows, engine) {
  const folder = folderWith({ 'in.csv': textOf(rows) });
  const nodes = {
    read: [csvInput, { path: 'in.csv', header: false, fields: [{ name: 'id', type: 'Integer' }, ...fields] }],
    keep: [filterRows, { condition: comparison('id', '<>', constant('Integer', '1')) }],
    write: [textFileOutput, { path: 'out', extension: 'csv', header: false, lineEnd: 'UNIX' }],
  };
  const run = await runFlow(pipelineOf(nodes, ['read > keep > write']), { folder, engine, sampleRows: 0 });
  expect(run.failure).toBeUndefined();
  // Not `toBe`, whose report of a difference would be megabytes long.
  expect(readFileSync(`${folder}/out.csv`).equals(Buffer.from(textOf(rows.toSpliced(1, 1))))).toBe(true);
}

describe.each(['Local', 'LocalSingle'])('%s copies', (engine) => {
  test('1,000 columns', async () => {
    const kinds = [
      [{ type: 'Integer', mask: '0' }, (seed) => `${seed - 500}`],
      [{ type: 'Number', mask: '0.00' }, (seed) => (seed % 7 === 0 ? '' : `${seed}.25`)],
      [{ type: 'Date', mask: 'yyyy-MM-dd' }, (seed) => `${1900 + (seed % 200)}-02-28`],
      [{ type: 'String' }, (seed) => (seed % 5 === 0 ? '"é,"""' : `t${seed}`)],
    ];
    const fields = Array.from({ length: 999 }, (_, at) => ({ name: `c${at}`, ...kinds[at % 4][0] }));
    const rows = Array.from({ length: 400 }, (_, row) => [
      row,
      ...fields.map((_, at) => kinds[at % 4][1](row + at)),
    ]);
    await expectCopied(fields, rows, engine);
  });

  test('a cell of 10 MB among small ones', async () => {
    const huge = `"${'a line, ""é""\n'.repeat(700_000)}"`;
    const rows = Array.from({ length: 500 }, (_, row) => [row, row === 200 ? huge : 'small']);
    await expectCopied([{ name: 'text' }], rows, engine);
  });
});
