import { expect, test, type App } from './app';
import { pipeline, workflow } from './flows';

test.use({ showLiveData: true });

const ORDERS = 'town,price,password\nLille,1,hush\nGhent,2,hush\nLille,3,hush\n';
const reading = (path) => [
  'CSVInput',
  { path, fields: [{ name: 'town' }, { name: 'price', type: 'Integer' }, { name: 'password' }] },
];
const read = reading('${PROJECT_HOME}/orders.csv');
const grouping = (name) => [
  'GroupBy',
  { groups: [{ name }], aggregates: [{ name: 'sum', kind: 'SUM', subject: 'price' }] },
];
const problems = (app: App) => app.results.getByRole('list', { name: 'Problems' }).getByRole('listitem');

test('problems show on the canvas and in a list, each with its fix', async ({ app }) => {
  const nodes = {
    read: reading('${PROJECT_HOME}/order.csv'),
    group: grouping('twon'),
    write: ['TextFileOutput', { path: '${TARGET}/out' }],
    query: ['TableInput', { connection: 'shop', sql: 'SELECT 1' }, { x: 96, y: 48 }],
  };
  await app.open({
    'p.hpl': pipeline(nodes, ['read > group > write']),
    'clash.hpl': pipeline(
      { read, both: ['Dummy'], sort: ['SortRows', { keys: [{ name: 'town' }] }], none: ['RowGenerator'] },
      ['read > sort', 'none > sort'],
    ),
    'w.hwf': workflow({ Start: ['SPECIAL'], lost: ['SUCCESS'] }),
    'orders.csv': ORDERS,
  });
  await expect(app.node('group').getByRole('img', { name: "There is no field named 'twon'" })).toBeVisible();
  await app.button('4 problems').click();
  await expect(problems(app)).toHaveText([
    /has no order.csv/,
    /twon/,
    /variable TARGET/,
    /'shop'.*Create it/s,
  ]);
  await app.button("Use 'orders.csv'").click();
  await app.button("Use 'town'").click();
  await app.button('Make it a parameter').click();
  await expect(problems(app)).toHaveText([/'shop'/, /sorted by town, and row 3/]);
  await app.button('Add Sort rows').click();
  await expect(problems(app)).toHaveCount(1);
  await expect(app.hop('Sort by town', 'group')).toBeAttached();

  await app.file('clash.hpl').click();
  await expect(app.node('sort').getByRole('img', { name: 'do not fit together' })).toBeVisible();
  await app.file('w.hwf').click();
  await app.button('1 problem').click();
  await app.button('Delete it').click();
  await expect(app.results.getByText('No problems found')).toBeVisible();
});

test('a search of the project leads to the transform', async ({ app, page }) => {
  await app.open({
    'a.hpl': pipeline({ read }),
    'b.hpl': pipeline({ one: ['Dummy'], group: grouping('region') }),
    'notes.txt': 'x\nBy Region',
  });
  await page.keyboard.press('Control+Shift+F');
  await app.field('Text to find').fill('region');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/b.hpl › group/, /notes.txt line 2/]);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('toolbar', { name: 'Actions for group' })).toBeVisible();
});

test('versions and runs are kept, compared on the canvas, and restored', async ({ app, page }) => {
  await app.open({
    'p.hpl': pipeline({ read, group: grouping('town'), end: ['Dummy'] }, ['read > group > end']),
    'orders.csv': ORDERS,
  });
  const original = await app.stored('p.hpl');
  await app.run();
  await app.drag('read', await app.at(60, 40));
  await app.edit('group', () => app.field('Description').fill('Per town'));
  await app.nodeMenu('end', 'Delete');
  await app.reload();

  await app.tool('History').click();
  const moments = app.dialog.getByRole('list', { name: 'Versions and runs' });
  await moments.getByRole('button', { name: /Run$/ }).click();
  await expect(app.dialog.getByRole('group', { name: 'The run' })).toContainText('Finished after');
  await moments
    .getByRole('button', { name: /Version$/ })
    .last()
    .click();
  for (const name of ['read: same', 'group: changed', 'end: removed'])
    await expect(app.dialog.getByRole('img', { name })).toBeVisible();
  await expect(app.dialog.getByRole('list', { name: 'Differences' })).toContainText('+ Per town');
  await app.confirm('Restore this version');
  await expect(app.node('end')).toBeVisible();
  expect(await app.stored('p.hpl')).toBe(original);
  await page.keyboard.press('Alt+h');
  await expect(app.dialog.getByRole('img', { name: 'end: added' })).toBeVisible();
});

test('a link carries a pipeline and its sample without secrets, and runs nothing', async ({ app, page }) => {
  const call = ['Rest', { url: 'http://127.0.0.1/', password: 'hush' }, { x: 96, y: 48 }];
  await app.open({
    'p.hpl': pipeline({ read, group: grouping('town'), call }, ['read > group']),
    'orders.csv': ORDERS,
  });
  await app.tool('Share by link').click();
  await app.dialog.getByLabel('Include the first').check();
  await expect(app.dialog.getByText('No rows could be had of call')).toBeVisible();
  await expect(app.dialog.getByRole('status')).toContainText('1 secret left out');
  const link = await app.field('Link').inputValue();

  await page.goto('about:blank');
  await page.goto(link);
  await expect(app.button('Project: Shared p')).toBeVisible();
  await expect(app.node('read').getByRole('img', { name: /^Pinned: 3 rows/ })).toBeVisible();
  expect(await app.stored('p.hpl')).not.toContain('hush');
  expect(new URL(page.url()).hash).toBe('');
  await expect(app.results).toBeHidden();
  await app.node('read').click();
  await expect
    .poll(() => app.gridRows())
    .toEqual([
      ['Lille', '1', 'null'],
      ['Ghent', '2', 'null'],
      ['Lille', '3', 'null'],
    ]);
});
