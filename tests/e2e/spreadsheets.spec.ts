import { resolve } from 'node:path';
import { expect, test } from './app';

const FILES = [
  ['sheets/report.xlsx', '007', '2'],
  ['columnar/zstd.parquet', 'é', '3'],
];

for (const [path, cell, rows] of FILES) {
  test(`${path}, dropped on the canvas, shows its rows and runs`, async ({ app, page }) => {
    const name = path.split('/')[1];
    await app.newFlow();
    await app.dropFile(resolve('tests/fixtures', path), await app.at(100, 120));
    await app.edit(name, async () => {
      const look = page.getByRole('group', { name: 'First rows' });
      await expect(look.getByRole('gridcell', { name: cell, exact: true })).toBeAttached();
    });
    await app.run({ name: 'dropped' });
    expect((await app.metrics(name)).Written).toBe(rows);
  });
}
