import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, test, type App } from './app';
import { pipeline, workflow } from './flows';

test.use({ showLiveData: true });

const ORDERS = 'id,town,price,note\n1,Lille,10,a\n2, Ghent,20,\n3,Lille,30,b\n4,Köln,x,\n';
const fieldsOf = (...names: string[]) => names.map((name) => ({ name }));
const read = [
  'CSVInput',
  { path: '${PROJECT_HOME}/orders.csv', fields: fieldsOf('id', 'town', 'price', 'note') },
];
const inLille = {
  leftField: 'town',
  function: '=',
  negated: false,
  operator: '-',
  rightField: '',
  children: [],
  constant: { name: 'c', type: 'String', text: 'Lille', mask: '', length: -1, precision: -1, isNull: false },
};

const expectRows = (app: App, rows: string[]) =>
  expect.poll(async () => (await app.gridRows()).map((row) => row.join('|'))).toEqual(rows);
const heading = (app: App, name: string) => app.results.getByRole('columnheader', { name, exact: true });

async function fromMenu(app: App, column: string, item: string) {
  await expect(app.results.locator('[aria-busy=true]')).toHaveCount(0);
  await app.button(`Menu of ${column}`).click();
  await app.choose(item);
}

test('a selected transform or hop shows its rows, which follow its form', async ({ app, page }) => {
  const nodes = {
    read,
    shout: ['StringOperations', { operations: [{ source: 'note', letterCase: 'upper' }] }],
    shape: ['SelectValues', { remove: fieldsOf('price'), change: [{ name: 'id', rename: 'number' }] }],
    split: ['FilterRows', { condition: inLille, trueTarget: 'write', falseTarget: 'rest' }],
    write: ['TextFileOutput', { path: '${PROJECT_HOME}/out', extension: 'txt' }, { x: 864, y: 96 }],
    rest: ['Dummy', {}, { x: 864, y: 240 }],
  };
  await app.open({
    'p.hpl': pipeline(nodes, ['read > shout > shape > split > write', 'split > rest']),
    'orders.csv': ORDERS,
  });
  await app.node('shout').click();
  await expect(heading(app, 'note String, changed')).toBeVisible();
  await expect(heading(app, 'town String')).toBeVisible();
  await expect(app.results.getByText('From a sample')).toBeHidden();

  await app.edit('shout', async () => {
    await expectRows(app, ['1|Lille|10|A', '2| Ghent|20|null', '3|Lille|30|B', '4|Köln|x|null']);
    await app.dialog.locator('select:has(option[value=upper])').selectOption('lower');
    await expectRows(app, ['1|Lille|10|a', '2| Ghent|20|null', '3|Lille|30|b', '4|Köln|x|null']);
  });
  await app.node('shape').click();
  await expect(heading(app, 'number String, new')).toBeVisible();
  await app.button('Input').click();
  await expect(heading(app, 'price String, dropped')).toBeVisible();

  await page.keyboard.press('Escape');
  await app.button('Rows from split to rest').click();
  await expectRows(app, ['2| Ghent|null', '4|Köln|null']);
  await app.node('write').click();
  await expectRows(app, ['1|Lille|a', '3|Lille|b']);
  await expect(app.results.getByText('Nothing written')).toBeVisible();
  await expect(app.file('out.txt')).toBeHidden();
});

test('a call is made only for a pin, which says when it is stale and leaves a normal run alone', async ({
  app,
  page,
}) => {
  let calls = 0;
  const server = createServer((_, response) =>
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(`answer ${++calls}`),
  );
  await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
  try {
    const url = `http://127.0.0.1:${server.address().port}`;
    const nodes = {
      one: ['RowGenerator', { limit: '1' }],
      call: ['Rest', { url, method: 'GET' }],
      write: ['TextFileOutput', { path: '${PROJECT_HOME}/out', extension: 'txt', header: false }],
    };
    await app.open({ 'p.hpl': pipeline(nodes, ['one > call > write']) });
    await app.node('write').click();
    await expect(app.results.getByText('It would call the network')).toBeVisible();
    expect(calls).toBe(0);
    await app.button('Run it and pin its rows').click();
    await expectRows(app, ['answer 1']);

    await app.reload();
    await expect(app.node('call').getByRole('img', { name: /^Pinned: 1 row/ })).toBeVisible();
    await app.node('call').click();
    await expect(app.results.getByText('From pinned rows')).toBeVisible();
    await app.button('Run from here').click();
    await expect(app.status).toHaveText('Finished');
    expect(await app.stored('out.txt')).toContain('answer 1');
    await app.run();
    await expect.poll(() => app.stored('out.txt')).toContain('answer 2');

    await app.edit('call', () => app.field('Name').fill('ask'));
    await expect(app.node('ask').getByRole('img', { name: /^Pinned/ })).toBeVisible();
    await app.edit('one', () => app.dialog.getByLabel(/rows/i).first().fill('2'));
    await expect(app.node('ask').getByRole('img', { name: /^Stale pin/ })).toBeVisible();
    await app.nodeMenu('ask', 'Unpin');
    await expect(page.getByRole('img', { name: /pin/i })).toHaveCount(0);
    expect(calls).toBe(2);
  } finally {
    server.close().closeAllConnections();
  }
});

test('a column has a profile, and its menu builds the next step', async ({ app }) => {
  await app.open({ 'p.hpl': pipeline({ read }), 'orders.csv': ORDERS });
  await app.node('read').click();
  const profile = (name) => app.results.getByRole('img', { name: `Profile of ${name}` });
  await expect(profile('town')).toHaveAccessibleName(/3 distinct, 0 nulls.*Lille \(2\).*1 with stray spaces/);
  await expect(profile('note')).toHaveAccessibleName(/2 nulls/);

  await app.results.getByRole('gridcell', { name: 'x', exact: true }).click({ button: 'right' });
  await app.choose("Leave out rows with 'x'");
  await expectRows(app, ['1|Lille|10|a', '2| Ghent|20|null', '3|Lille|30|b']);
  await fromMenu(app, 'town', 'Trim spaces');
  await expect(heading(app, 'town String, changed')).toBeVisible();
  await fromMenu(app, 'price', 'Change type');
  await app.confirm();
  await expect(profile('price')).toHaveAccessibleName(/From 10 to 30/);
  await expect(heading(app, 'price Integer, changed')).toBeVisible();
  await fromMenu(app, 'note', 'Drop');
  await expectRows(app, ['1|Lille|10', '2|Ghent|20', '3|Lille|30']);
  await fromMenu(app, 'town', 'Group by');
  await expect(heading(app, 'price_sum Integer, new')).toBeVisible();
  await fromMenu(app, 'price_sum', 'Sort ascending');
  await expectRows(app, ['Ghent|1|20', 'Lille|2|40']);
});

test('a renamed field is followed in one step of undo, and its lineage lights up', async ({ app, page }) => {
  const nodes = {
    read,
    keep: ['FilterRows', { condition: inLille }],
    group: [
      'MemoryGroupBy',
      { groups: fieldsOf('town'), aggregates: [{ name: 'last', kind: 'MAX', subject: 'price' }] },
    ],
    shout: ['Formula', { formulas: [{ name: 'loud', code: 'UPPER([town])', type: 'String' }] }],
  };
  await app.open({ 'p.hpl': pipeline(nodes, ['read > keep > group > shout']), 'orders.csv': ORDERS });
  const before = await app.stored('p.hpl');
  await app.node('group').click();
  await heading(app, 'last String, new').getByText('last').click();
  await expect(page.getByRole('note', { name: /^Lineage/ })).toHaveText(['price', 'price', 'last', 'last']);

  await fromMenu(app, 'town', 'Rename');
  await app.field('Name').fill('city');
  await app.confirm('Rename');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/shout.*UPPER\(\[town\]\)/s]);
  await app.confirm('Done');
  await expect(heading(app, 'city String')).toBeVisible();
  await expectRows(app, ['Lille|30']);
  await app.tool('Undo').click();
  await expect.poll(() => app.stored('p.hpl')).toBe(before);
});

test('a failed run opens on the row, and offers an error hop', async ({ app }) => {
  const nodes = {
    read,
    convert: ['SelectValues', { change: [{ name: 'price', type: 'Integer' }] }],
    end: ['Dummy'],
  };
  await app.open({
    'w.hwf': workflow({ Start: ['SPECIAL'], load: ['PIPELINE', { file: '${PROJECT_HOME}/p.hpl' }] }, [
      'Start > load',
    ]),
    'p.hpl': pipeline(nodes, ['read > convert > end']),
    'orders.csv': ORDERS,
  });
  const row = app.results.getByRole('group', { name: 'The row that failed' }).locator('dd');
  await app.run({}, 'Failed');
  await app.button('Open p.hpl').click();
  await expect(row).toHaveText(['4', 'Köln', 'x', 'null']);

  await app.node('read').click();
  await app.run({}, 'Failed');
  await expect(app.page.getByRole('toolbar', { name: 'Actions for convert' })).toBeVisible();
  await expect(row).toHaveText(['4', 'Köln', 'x', 'null']);
  await app.button('Add an error hop').click();
  await expect
    .poll(() => app.gridRows())
    .toEqual([expect.arrayContaining(['Köln', "'x' is not an Integer"])]);
  await app.run();
  expect((await app.metrics('end')).Read).toBe('3');
});

test('from a dropped messy file to a downloaded summary of all its rows takes few clicks', async ({
  app,
  page,
}) => {
  const lines = Array.from(
    { length: 12_000 },
    (_, row) => `${row};${['Köln', 'Köln ', 'Lille'][row % 3]};1,50`,
  );
  const path = test.info().outputPath('export.csv');
  writeFileSync(
    path,
    Buffer.from(`Sales export\r\n\r\nOrder no;Town;Amount\r\n${lines.join('\r\n')}\r\n`, 'latin1'),
  );
  const clicks = await page.evaluateHandle(() => {
    const count = { value: 0 };
    addEventListener('pointerdown', () => count.value++, true);
    return count;
  });
  await app.newFlow();
  await app.dropFile(path, await app.at(200, 120));
  await expect(app.results.getByText('From a sample')).toBeVisible();
  await fromMenu(app, 'Town', 'Trim spaces');
  await expect(heading(app, 'Town String, changed')).toBeVisible();
  await fromMenu(app, 'Town', 'Group by');
  await expect(heading(app, 'rows Integer, new')).toBeVisible();
  const { bytes } = await app.download(() => app.button('Export all rows as CSV').click());
  expect(bytes.toString()).toMatch(/^Town,rows,Amount_sum\nKöln,8000,"?12000.*\nLille,4000,"?6000.*\n$/);
  expect((await clicks.jsonValue()).value).toBeLessThanOrEqual(15);
});
