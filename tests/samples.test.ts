import { openFlow } from '$lib/model/flow/flow';
import { excelInput, tableInput } from '$lib/transforms/declarations';
import { cpSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from './support/engine';
import { runTransform } from './support/flows';

async function runSample(name, main) {
  const folder = folderWith();
  cpSync(`samples/${name}`, folder, { recursive: true, filter: (path) => !path.endsWith('output') });
  const flow = openFlow(main.endsWith('hpl') ? 'pipeline' : 'workflow', readFileSync(`${folder}/${main}`));
  expect((await runFlow(flow, { folder })).failure).toBeUndefined();
  const text = (path) => readFileSync(`${folder}/${path}`, 'utf8');
  const table = (path) =>
    text(path)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
  return { folder, text, table };
}

const sum = (numbers) => numbers.reduce((total, number) => total + Number(number), 0);

test('the messy export is cleaned', async () => {
  const { table } = await runSample('messy-export', 'clean-members.hpl');
  const members = table('output/members.csv');
  expect([members.length, table('output/rejects.csv').length]).toEqual([56, 4]);
  expect([...new Set(members.map(([, town]) => town))].sort()).toEqual(['Ghent', 'Köln', 'Lille']);
  for (const row of members) expect(row.join()).toMatch(/^00\d\d,.*,20\d\d-\d\d-\d\d,(35.00|80.00|52.50)$/);
});

test('the workbook has the hours times their rates', async () => {
  const { folder, table } = await runSample('excel-report', 'billing-report.hpl');
  const fields = ['String', 'String', 'Number', 'Number'].map((type, at) => ({ name: `c${at}`, type }));
  const { output } = await runTransform(
    excelInput,
    { files: [{ path: 'output/billing.xlsx' }], fields },
    { folder },
  );
  const rates = Object.fromEntries(table('data/rates.csv'));
  expect(output).toHaveLength(12);
  expect(sum(output.map((row) => row[3]))).toBe(
    sum(table('data/hours.csv').map(([, , role, hours]) => hours * rates[role])),
  );
});

test('each item of the orders becomes a row', async () => {
  const { text, table } = await runSample('flatten-json', 'order-lines.hpl');
  const expected = JSON.parse(text('data/orders.json')).orders.flatMap(({ id, placed, shipTo, items }) =>
    items.map(({ name, quantity, price }) =>
      [id, placed, shipTo.town, name, quantity, price.toFixed(2), (quantity * price).toFixed(2)].map(String),
    ),
  );
  expect(table('output/order-lines.csv')).toEqual(expected);
});

test('each sale gets the region that its shop had then', async () => {
  const { folder, table } = await runSample('star-schema', 'load-warehouse.hwf');
  const sql = 'SELECT region FROM fact_sales JOIN dim_shop USING (shop_key) ORDER BY day';
  const { output } = await runTransform(tableInput, { connection: 'warehouse', sql }, { folder });
  const regionOf = ([day, shop]) => [
    shop === 'S3' ? 'South' : shop === 'S2' && day >= '2025-04-01' ? 'East' : 'North',
  ];
  expect(output).toEqual(table('data/sales.csv').map(regionOf));
});

test('the failed load raises its alert', async () => {
  const { text } = await runSample('failure-branch', 'nightly-load.hwf');
  expect(text('output/alert.txt')).toContain('were not loaded');
});
