import { expect, test } from './app';
import { counting, hopsIn, pipeline, placesIn, read } from './flows';

const loose = pipeline({ a: ['Dummy'], b: ['Dummy'], c: ['Dummy'], d: ['Dummy'], e: ['Dummy'] });

test('hops are made by shift-drag, middle-drag, the handle and Create hop, and nothing moves', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': loose });
  await app.drag('a', 'b', { shift: true });
  await app.drag('b', 'c', { button: 'middle' });
  await app.node('c').hover();
  await app.drag(await app.centre(app.node('c').locator('.hop-handle')), 'd');
  await app.node('d').click();
  await app.button('Create hop').click();
  await app.node('e').click();

  await app.node('a').click();
  await app.button('Create hop').click();
  await page.keyboard.press('Escape');
  await app.node('e').click();

  const saved = await app.stored('a.hpl');
  expect(hopsIn(saved)).toEqual(['a > b', 'b > c', 'c > d', 'd > e']);
  expect(placesIn(saved)).toEqual(placesIn(Buffer.from(loose).toString()));
});

test('a cycle, a second hop and a hop into a source are refused with the reason', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3, { end: ['Dummy'], other: ['Dummy'] }, ['count > end']) });
  await app.drag('end', 'count', { shift: true });
  await expect(page.getByText('Rows cannot go round in a cycle: end → count → end.')).toBeVisible();
  await app.drag('count', 'end', { shift: true });
  await expect(page.getByText("There is a hop from 'count' to 'end' already.")).toBeVisible();
  await app.drag('other', 'rows', { shift: true });
  await expect(page.getByText("'rows' makes its own rows, so no hop can lead to it.")).toBeVisible();
  await expect(app.hops).toHaveCount(2);
});

test('enabling a hop that would close a cycle is refused', async ({ app, page }) => {
  const nodes = { a: ['Dummy'], b: ['Dummy', {}, { x: 288, y: 16 }], c: ['Dummy'] };
  await app.open({ 'a.hpl': pipeline(nodes, ['a > b > c', { from: 'c', to: 'a', enabled: false }]) });
  await app.clickHop('c', 'a');
  await expect(page.getByRole('alert')).toContainText('cycle: c → a → b → c');
  await expect(app.hop('c', 'a')).toHaveAccessibleName(/disabled/);
});

test('true and false hops are picked, labelled and followed', async ({ app }) => {
  const more = {
    filter: ['FilterRows'],
    big: ['Dummy', {}, { x: 704, y: 64 }],
    small: ['Dummy', {}, { x: 704, y: 256 }],
  };
  await app.open({ 'a.hpl': counting(10, more, ['count > filter']) });
  await app.connect('filter', 'big', 'True');
  await app.connect('filter', 'small', 'False');
  await expect(app.canvas.getByText('True', { exact: true })).toBeVisible();
  await expect(app.canvas.getByText('False', { exact: true })).toBeVisible();
  await app.edit('filter', async () => {
    await app.suggest(app.field('Field'), 'valuename');
    await app.field('Comparison').selectOption('>');
    await app.field('Value').fill('7');
  });
  await app.run();
  expect([(await app.metrics('big')).Read, (await app.metrics('small')).Read]).toEqual(['3', '7']);
});

test('an error hop takes the bad rows, with the fields that Error handling names', async ({ app }) => {
  const csv = { path: '${PROJECT_HOME}/n.csv', fields: [{ name: 'n', type: 'Integer' }] };
  const nodes = { read: ['CSVInput', csv], good: ['Dummy'], bad: ['Dummy', {}, { x: 288, y: 320 }] };
  await app.open({ 'a.hpl': pipeline(nodes), 'n.csv': 'n\n1\nmany\n3\n' });
  await app.connect('read', 'good', 'Main output');
  await app.connect('read', 'bad', 'Error rows');
  await expect(app.hop('read', 'bad')).toHaveAccessibleName('Hop from read to bad, Errors');
  await app.nodeMenu('read', 'Error handling');
  await expect(app.field('Send error rows to')).toHaveValue('bad');
  await app.field('Descriptions field').fill('why');
  await app.confirm();
  await app.run();
  expect(await app.metrics('read')).toMatchObject({ Written: '2', Rejected: '1' });
  await app.nodeMenu('bad', 'Input fields');
  await expect(app.dialog.getByRole('row', { name: /^why String/ })).toBeVisible();
});

test('an info input is picked and labelled, and deleting its hop empties the setting', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': pipeline({ main: ['Dummy'], look: ['StreamLookup'], list: ['Dummy'] }) });
  await app.drag('list', 'look', { shift: true });
  await expect(page.getByRole('menu')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('menu')).toBeHidden();
  await expect(app.hops).toHaveCount(0);

  await app.connect('main', 'look', 'Main input');
  await app.connect('list', 'look', 'Lookup rows');
  await expect(app.canvas.getByText('Lookup rows')).toBeVisible();
  await app.edit('look', () => expect(app.field('Look up in')).toHaveValue('list'));

  await app.clickHop('list', 'look', 'right');
  await app.choose('Delete hop');
  await app.edit('look', () => expect(app.field('Look up in')).toHaveValue(''));
});

test('a transform with only named inputs asks for one of them, the free one first', async ({ app, page }) => {
  await app.open({ 'a.hpl': pipeline({ a: ['Dummy'], join: ['MergeJoin'], b: ['Dummy'] }) });
  await app.connect('a', 'join', 'Left stream');
  await app.drag('b', 'join', { shift: true });
  await expect(page.getByRole('menuitem')).toHaveText([/Right stream/, /Left stream\s*now a/]);
  await app.choose('Right stream');
  await expect(app.hop('b', 'join')).toHaveAccessibleName('Hop from b to join, Right stream');
});

test('a click, the menu and the keyboard disable and enable a hop', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3, { end: ['Dummy'] }, ['count > end']) });
  await app.clickHop('count', 'end');
  expect(hopsIn(await app.stored('a.hpl'))).toEqual(['rows > count', 'count x end']);
  await app.clickHop('count', 'end', 'right');
  await app.choose('Enable hop');
  await expect(app.hop('count', 'end')).toHaveAccessibleName('Hop from count to end');
  await app.hop('rows', 'count').focus();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('menuitem', { name: 'Disable hop' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(app.hop('rows', 'count')).toHaveAccessibleName(/disabled/);
  await expect(app.hop('rows', 'count')).toBeFocused();
  await page.keyboard.press('Delete');
  expect(hopsIn(await app.stored('a.hpl'))).toEqual(['count > end']);
});

test("a transform's menu sets copies and copying, shows fields, renames and deletes", async ({
  app,
  page,
}) => {
  const more = { one: ['Dummy', {}, { x: 480, y: 64 }], two: ['Dummy', {}, { x: 480, y: 256 }] };
  await app.open({ 'a.hpl': counting(10, more, ['count > one', 'count > two']) });
  await app.node('count').click();
  const bar = page.getByRole('toolbar', { name: 'Actions for count' });
  await expect(bar).toHaveText(/Edit\s*Create hop\s*Preview output\s*Debug output/);
  await app.button('More actions').click();
  await app.choose('Copy rows');

  await app.nodeMenu('two', 'Number of copies');
  await app.field('Copies').fill('none');
  await expect(app.button('OK')).toBeDisabled();
  await app.field('Copies').fill('2');
  await app.confirm();
  await expect(app.node('two')).toContainText('×2');

  await app.nodeMenu('count', 'Output fields');
  await expect(app.dialog.getByRole('row', { name: /^valuename Integer/ })).toBeVisible();
  await app.confirm('Close');

  await app.nodeMenu('one', 'Rename');
  await app.field('Name').fill('TWO');
  await expect(app.dialog).toContainText('Another transform has this name.');
  await app.field('Name').fill('all');
  await app.confirm('Rename');
  await app.run();
  expect([(await app.metrics('all')).Read, (await app.metrics('two', 1)).Copy]).toEqual(['10', '1']);

  await app.nodeMenu('all', 'Remove its hops');
  await app.nodeMenu('two', 'Delete');
  await expect(app.nodes).toHaveCount(3);
  const saved = await app.stored('a.hpl');
  expect(hopsIn(saved)).toEqual(['rows > count']);
  expect(read(saved).nodes.map(({ name, distribute }) => [name, distribute])).toEqual([
    ['rows', true],
    ['count', false],
    ['all', true],
  ]);
});
