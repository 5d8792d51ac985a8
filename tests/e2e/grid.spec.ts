import { expect, test, type App } from './app';
import { counting, pipeline } from './flows';

async function preview(app: App, file: Uint8Array) {
  await app.open({ 'a.hpl': file });
  await app.tool('Preview').click();
  await app.button('Quick Launch').click();
  await expect(app.page.getByRole('grid')).toBeVisible();
}

test('the grid draws only what is in view, both ways', async ({ app, page }) => {
  const fields = Array.from({ length: 200 }, (_, index) => ({
    name: `f${index}`,
    type: 'String',
    value: `v${index}`,
  }));
  await preview(app, counting(1000, { wide: ['Constant', { fields }] }, ['count > wide']));
  await expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', '1001');
  expect(await page.getByRole('gridcell').count()).toBeLessThan(600);
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('Control+End');
  await expect(page.getByRole('rowheader', { name: '1000' })).toBeInViewport();
  await expect(page.getByRole('gridcell', { selected: true })).toHaveText('v199');
  await expect(page.getByRole('gridcell', { selected: true })).toBeInViewport();
  expect(await page.getByRole('gridcell').count()).toBeLessThan(600);
});

test('the grid tells null from empty, and sorts, searches, resizes, copies, shows and exports', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const long = `one,\n${'two '.repeat(200)}`;
  const fields = [
    { name: 'n', type: 'Integer' },
    { name: 'text', type: 'String' },
    { name: 'empty', type: 'String', emptyString: true },
  ];
  const lines = [
    ['10', '=1+1'],
    ['-9', ''],
    ['', long],
  ].map((cells) => ({ items: cells.map((text) => ({ text })) }));
  await preview(app, pipeline({ grid: ['DataGrid', { fields, lines }] }));
  const numbers = async () => (await app.gridRows()).map(([n]) => n);
  expect((await app.gridRows()).slice(0, 2)).toEqual([
    ['10', '=1+1', ''],
    ['-9', 'null', ''],
  ]);

  const heading = page.getByRole('columnheader', { name: 'n Integer' });
  for (const order of [
    ['null', '-9', '10'],
    ['10', '-9', 'null'],
  ]) {
    await heading.click();
    expect(await numbers()).toEqual(order);
  }
  await app.field('Search rows').fill('TWO');
  expect(await numbers()).toEqual(['null']);
  await app.field('Search rows').clear();

  const { x, y, width } = (await heading.boundingBox())!;
  await app.drag({ x: x + width - 2, y: y + 10 }, { x: x + width + 95, y: y + 10 });
  expect((await heading.boundingBox())!.width).toBe(width + 100);

  const cells = page.getByRole('gridcell');
  await cells.nth(0).click();
  await cells.nth(5).click({ modifiers: ['Shift'] });
  await page.keyboard.press('Control+c');
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe(`10\t'=1+1\t""\n-9\t\t""`);

  await cells.nth(7).dblclick();
  await expect(app.field('Value')).toHaveValue(long);
  await app.confirm('Close');

  const { name, bytes } = await app.download(() => app.button('Export as CSV').click());
  expect([name, bytes.toString()]).toEqual([
    'grid.csv',
    `n,text,empty\n10,'=1+1,""\n-9,,""\n,"${long}",""\n`,
  ]);
});
