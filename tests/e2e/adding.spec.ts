import { expect, test } from './app';
import { counting, hopsIn, pipeline } from './flows';

test('the search finds by name, category and tag, and takes arrow keys, Enter and Escape', async ({
  app,
  page,
}) => {
  await app.newFlow();
  await app.clickCanvas(200, 150);
  const options = app.dialog.getByRole('option');
  const search = app.dialog.getByRole('combobox');

  await search.fill('counter');
  await expect(options.first()).toHaveAccessibleName('Add sequence');
  await search.fill('statistics');
  await expect(options.first()).toHaveAccessibleName('Group by');
  await search.fill('zzz');
  await expect(app.dialog).toContainText('Nothing matches “zzz”.');
  await search.fill('group by');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(app.node('Memory group by')).toBeVisible();
  const [added, clicked] = [await app.centre('Memory group by'), await app.at(200, 150)];
  expect(Math.hypot(added.x - clicked.x, added.y - clicked.y)).toBeLessThan(12);

  await app.clickCanvas(500, 300);
  await expect(search).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(app.dialog).toBeHidden();
  await expect(app.nodes).toHaveCount(1);
});

test('with something selected, a click on the canvas only deselects', async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.node('count').click();
  await app.clickCanvas(100, 100);
  await expect(app.button('Create hop')).toBeHidden();
  await expect(app.dialog).toBeHidden();
  await app.clickCanvas(100, 100);
  await expect(app.dialog).toHaveAccessibleName('Add transform');
});

test('a hop dropped on empty canvas connects the choice, in one step of undo', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.drag('count', await app.at(800, 150), { shift: true });
  await expect(app.dialog.getByRole('option', { name: 'Sort rows' })).toBeAttached();
  await expect(app.dialog.getByRole('option', { name: 'Generate rows' })).toHaveCount(0);
  await app.pick('sort');
  await expect(app.hop('count', 'Sort rows')).toBeAttached();
  await page.keyboard.press('Control+z');
  await expect(app.nodes).toHaveCount(2);
  await expect(app.hops).toHaveCount(1);
});

test('a transform dropped on a hop is spliced in, and the hop keeps its named output', async ({ app }) => {
  const nodes = {
    filter: ['FilterRows', { falseTarget: 'rest' }, { x: 96, y: 160 }],
    rest: ['Dummy', {}, { x: 480, y: 160 }],
    loose: ['Sequence', {}, { x: 288, y: 320 }],
  };
  await app.open({ 'a.hpl': pipeline(nodes, ['filter > rest']) });
  const [loose, filter] = [await app.centre('loose'), await app.centre('filter')];
  await app.drag(loose, { x: loose.x, y: filter.y });
  await expect(app.hop('filter', 'loose')).toHaveAccessibleName('Hop from filter to loose, False');
  const saved = await app.stored('a.hpl');
  expect(hopsIn(saved)).toEqual(['filter > loose', 'loose > rest']);
  expect(saved).toContain('<send_false_to>loose</send_false_to>');
});

test("a hop's menu inserts a transform, and a click on the handle adds the next", async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.clickHop('rows', 'count', 'right');
  await app.choose('Insert transform');
  await app.pick('sort');
  await app.node('count').hover();
  await app.node('count').locator('.hop-handle').click();
  await app.pick('calculator');
  await expect(app.hops).toHaveCount(3);
  expect(hopsIn(await app.stored('a.hpl'))).toEqual([
    'rows > Sort rows',
    'Sort rows > count',
    'count > Calculator',
  ]);
});

test('a file dragged from the tree becomes its reader, and one of no known kind is explained', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': pipeline({}), 'towns.csv': 'town,people\nGent,270000\n', 'photo.png': 'x' });
  await app.file('photo.png').dragTo(app.canvas);
  await expect(page.getByText('No transform here reads photo.png.')).toBeVisible();
  await app.file('towns.csv').dragTo(app.canvas);
  await expect(app.node('towns.csv')).toBeVisible();
  await app.run();
  await app.showTab('Preview data');
  await expect.poll(() => app.gridRows()).toEqual([['Gent', '270000']]);
});

test('a pipeline is built and run by keyboard alone', async ({ app, page }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Alt+n');
  await expect(page.getByRole('menuitem', { name: 'New pipeline' })).toBeFocused();
  await press('Enter');
  await expect(app.canvas).toBeVisible();
  await press('a');
  await app.pick('generate');
  await expect(app.node('Generate rows')).toBeFocused();
  await press('Enter');
  await expect(app.field('Name')).toBeFocused();
  await press('Tab', 'Tab', '4', 'Enter');
  await expect(app.node('Generate rows')).toBeFocused();
  await press('a');
  await app.pick('sequence');
  await expect(app.node('Add sequence')).toBeFocused();
  await press('Escape', 'a');
  await app.pick('dummy');
  await expect(app.node('Dummy (do nothing)')).toBeFocused();
  await press('Shift+Tab');
  await expect(app.node('Add sequence')).toBeFocused();
  await press('h', 'Shift+Tab', 'Enter');
  await expect(app.hop('Add sequence', 'Dummy (do nothing)')).toBeAttached();
  await press('F8');
  await app.name('keys');
  await expect(app.button('Launch')).toBeFocused();
  await press('Enter');
  await expect(app.status).toHaveText('Finished');
  expect((await app.metrics('Dummy (do nothing)')).Read).toBe('4');
});
