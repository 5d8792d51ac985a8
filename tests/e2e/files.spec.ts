import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app';
import { chooseFiles, fileMenu, openSample } from './project';

test.beforeEach(({ app }) => openSample(app));

async function runWorkflow(app) {
  await app.file('make-report.hwf').click();
  await expect(app.node('Revenue report')).toBeVisible();
  await app.run();
}

test('renaming a pipeline updates its tab and the workflow that calls it', async ({ app, page }) => {
  await app.file('revenue-by-category.hpl').focus();
  await page.keyboard.press('F2');
  await app.name('sales');
  await expect(page.getByText('Updated make-report.hwf to match.')).toBeVisible();
  expect(await app.stored('make-report.hwf')).toContain('<filename>${PROJECT_HOME}/sales.hpl</filename>');
  expect(await app.stored('sales.hpl')).toContain('<name>sales</name>');
  await expect(app.file('revenue-by-category.hpl')).toBeHidden();
  await runWorkflow(app);
});

test('files and folders move by drag and by menu, and what uses them follows', async ({ app, page }) => {
  await app.button('More for files').click();
  await app.choose('New folder');
  await app.field('Name').fill('jobs');
  await app.confirm('Create');
  await app.file('revenue-by-category.hpl').dragTo(app.file('jobs'));
  await expect(page.locator('[data-path="jobs/revenue-by-category.hpl"]')).toBeVisible();
  await expect(page.getByText('Updated make-report.hwf')).toBeVisible();
  await fileMenu(app, 'data', 'Move to…');
  await app.pick('jobs');
  await expect(page.getByText('Updated revenue-by-category.hpl')).toBeVisible();
  expect(await app.stored('revenue-by-category.hpl')).toContain('${PROJECT_HOME}/jobs/data/orders.csv');
  await runWorkflow(app);
});

test('a path from the current folder stays one when its file moves', async ({ app, page }) => {
  const text = (await app.stored('make-report.hwf')).replace(
    '${PROJECT_HOME}/revenue',
    '${Internal.Entry.Current.Folder}/revenue',
  );
  await app.open({ 'relative.hwf': text });
  await fileMenu(app, 'relative.hwf', 'Move to…');
  await app.pick('output');
  await expect(page.getByText('Updated relative.hwf')).toBeVisible();
  await app.file('output').click();
  expect(await app.stored('relative.hwf')).toContain(
    '${Internal.Entry.Current.Folder}/../revenue-by-category.hpl',
  );
  await app.run();
});

test('deleting asks first, and closes the tab', async ({ app, page }) => {
  await app.file('revenue-by-category.hpl').focus();
  await page.keyboard.press('Delete');
  await app.confirm('Cancel');
  await fileMenu(app, 'revenue-by-category.hpl', 'Delete');
  await app.confirm('Delete');
  await expect(app.canvas).toBeHidden();
  await app.reload();
  await expect(app.file('make-report.hwf')).toBeVisible();
  await expect(app.file('revenue-by-category.hpl')).toBeHidden();
});

test('files and folders are dropped and uploaded into a folder, and never replace one', async ({ app }, {
  outputDir,
}) => {
  mkdirSync(join(outputDir, 'more'), { recursive: true });
  writeFileSync(join(outputDir, 'more', 'orders.csv'), 'a\n1\n');
  await app.dropFile(join(outputDir, 'more', 'orders.csv'), await app.centre(app.file('data')));
  await expect(app.file('orders-2.csv')).toBeVisible();
  expect(await app.stored('orders-2.csv')).toBe('a\n1\n');
  await app.dropFile(join(outputDir, 'more'), await app.centre(app.file('products.csv')));
  await expect(app.page.locator('[data-path="data/more"]')).toBeVisible();
  await chooseFiles(app, () => fileMenu(app, 'more', 'Upload files'), {
    name: 'up.txt',
    mimeType: '',
    buffer: Buffer.from('up'),
  });
  await expect(
    app.page.locator('[data-path="data/more/up.txt"], [data-path="data/more/orders.csv"]'),
  ).toHaveCount(2);
});

test('the arrow keys walk the tree', async ({ app, page }) => {
  await app.file('data').focus();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowDown');
  await expect(app.file('orders.csv')).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(app.file('data')).toBeFocused();
});

test('a data file shows as a typed table, and as text that can be edited', async ({ app, page }) => {
  await app.file('output').click();
  await app.file('revenue-by-category.csv').click();
  await expect(page.getByRole('columnheader', { name: 'revenue Number' })).toBeVisible();
  await expect.poll(async () => (await app.gridRows())[0]).toEqual(['E-bikes', '23', '70330.00']);

  const before = await app.stored('revenue-by-category.csv');
  await app.button('Text').click();
  await page.getByRole('textbox', { name: 'output/revenue-by-category.csv' }).click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('Other?,1,2.50\n');
  await expect.poll(() => app.stored('revenue-by-category.csv')).toBe(`${before}Other?,1,2.50\r\n`);
  await app.button('Table').click();
  await expect.poll(async () => (await app.gridRows()).at(-1)).toEqual(['Other?', '1', '2.50']);
});

test('a file that saving would change cannot be edited, and a binary one is not shown', async ({
  app,
  page,
}) => {
  const files = [
    { name: 'old.md', mimeType: '', buffer: Buffer.from('café', 'latin1') },
    { name: 'data.bin', mimeType: '', buffer: Buffer.from([1, 2, 3, 0, 255]) },
  ];
  await chooseFiles(app, () => app.button('Upload files').click(), files);
  await app.file('old.md').click();
  await expect(page.getByRole('textbox', { name: 'old.md' })).toHaveText('café');
  await expect(page.getByText('cannot be edited')).toBeVisible();
  await app.file('data.bin').click();
  await expect(page.getByText('This is not a text file')).toBeVisible();
});
