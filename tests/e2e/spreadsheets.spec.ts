import { expect, test } from './app';

const READERS = [
  ['sheets/report.xlsx', 'Amount_1', '2'],
  ['sheets/cells.xls', 'field_2', '17'],
  ['columnar/zstd.parquet', 'big', '3'],
  ['columnar/deflate.avro', 'dec', '2'],
];

for (const [path, column, rows] of READERS) {
  test(`${path}, dropped on the canvas, shows its rows and runs`, async ({ app, page }) => {
    const name = path.split('/')[1];
    await app.newFlow();
    await app.dropFile(`tests/fixtures/${path}`, await app.at(100, 120));
    await app.edit(name, async () => {
      const look = page.getByRole('group', { name: 'First rows' });
      await expect(look.getByRole('row').nth(1)).toBeVisible();
      await expect(
        page
          .getByRole('dialog')
          .getByText(column, { exact: true })
          .or(page.locator(`input[value="${column}"]`))
          .first(),
      ).toBeAttached();
      if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });
    });
    await app.run({ name: 'dropped' });
    expect((await app.metrics(name)).Written).toBe(rows);
  });
}
