import { expect, test, type App } from './app';
import { counting } from './flows';

const shows = (app: App, ...ids: number[]) =>
  expect.poll(() => app.gridRows()).toEqual(ids.map((id) => [`${id}`]));

test('a preview pauses at its row count; Close leaves it paused, Get more rows goes on, and Stop ends it', async ({
  app,
}) => {
  await app.open({ 'a.hpl': counting(1_000_000) });
  await app.node('count').click();
  await app.button('Preview output').click();
  await expect(app.field('count')).toBeChecked();
  await expect(app.field('Number of rows')).toHaveValue('1000');
  await app.field('Number of rows').fill('3');
  await app.button('Quick Launch').click();
  await shows(app, 1, 2, 3);
  await app.button('Get more rows').click();
  await shows(app, 4, 5, 6);

  await app.confirm('Close');
  await expect(app.status).toHaveText('Paused');
  expect(await app.metrics('count')).toMatchObject({ Written: '6' });
  // The source has run ahead as far as its hop allows.
  await expect.poll(async () => (await app.metrics('rows'))['Out buffer']).not.toBe('0');
  await expect(app.canvas.locator('.buffer span')).not.toHaveCSS('width', '0px');

  await app.button('Show rows').click();
  await shows(app, 4, 5, 6);
  await app.confirm('Stop');
  await expect(app.status).toHaveText('Stopped');
});

test('a preview of several transforms names those that write, and skips them unless told not to', async ({
  app,
}) => {
  const write = ['TextFileOutput', { path: '${PROJECT_HOME}/out.txt' }];
  await app.open({ 'a.hpl': counting(2, { write }, ['count > write']) });
  await app.tool('Preview').click();
  await expect(app.dialog).toContainText('these transforms write something: write.');
  await app.field('rows').check();
  await app.button('Quick Launch').click();
  await expect(app.dialog).toContainText('The run has finished. There are no more rows.');
  await expect(app.button('Get more rows')).toBeDisabled();
  await app.field('Transform').selectOption('rows');
  await expect(app.dialog).toContainText('2 rows, with no fields');
  await app.field('Transform').selectOption('write');
  await shows(app, 1, 2);
  await app.confirm('Close');
  await expect(app.file('out.txt')).toHaveCount(0);

  await app.tool('Preview').click();
  await app.field('Skip them for this run').uncheck();
  await app.button('Quick Launch').click();
  await expect(app.dialog).toContainText('The run has finished.');
  await app.confirm('Close');
  expect(await app.stored('out.txt')).toBe('valuename\r\n1\r\n2\r\n');
});

test('debugging pauses at exactly the row that meets the condition, and goes on to the next', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': counting(100) });
  await app.node('count').click();
  await app.button('Debug output').click();
  await expect(app.dialog.getByLabel('Pause pipeline on condition')).toBeChecked();
  await expect(app.button('Quick Launch')).toBeDisabled();
  await app.suggest(app.field('Field'), 'valuename');
  await app.field('Comparison').selectOption('>');
  await app.field('Value').fill('5');
  await app.button('Quick Launch').click();
  await shows(app, 1, 2, 3, 4, 5, 6);
  await expect(app.dialog).toContainText('Paused at the last row');
  await app.button('Get more rows').click();
  await shows(app, 7);
  await app.confirm('Stop');
  await expect(app.status).toHaveText('Stopped');

  await app.tool('Debug').click();
  await expect(app.field('Value')).toHaveValue('5');
  await app.field('Value').fill('500');
  await app.button('Quick Launch').click();
  await expect(page.getByText('The run finished, and no row met the condition.')).toBeVisible();
});
