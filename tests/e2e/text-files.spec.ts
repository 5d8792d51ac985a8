import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from './app';

test('a dropped file with a title asks about its dates, and its form shows the rows as one types', async ({
  app,
  page,
}, info) => {
  mkdirSync(info.outputDir, { recursive: true });
  const path = info.outputPath('sales.csv');
  writeFileSync(
    path,
    'Sales in spring\r\n\r\ntown;day;price\r\nLyon;01/03/2024;1,50\r\nGent;02/04/2024;2,25\r\n',
  );
  await app.newFlow();
  await app.dropFile(path, await app.at(90, 150));
  await page.getByLabel('1 March').check();
  await app.confirm();

  await app.node('sales.csv').dblclick();
  await expect(app.field('Format 2')).toHaveValue('dd/MM/yyyy');
  const look = page.getByRole('group', { name: 'First rows' });
  await expect(look).toContainText('Gent');
  await app.field('Header lines').fill('1');
  await expect(look).toContainText("line 3 of /project/data/sales.csv), field 'day'");
  await app.field('File or folder 1').fill(new URL('sales.csv', page.url()).href);
  await expect(app.button('Fetch the first rows')).toBeVisible();
});
