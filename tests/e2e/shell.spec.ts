import { App, expect, test } from './app';
import { counting } from './flows';

test('tabs and unnamed drafts come back after a reload, and Ctrl-S asks for a name', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  await app.reload();
  await expect(page.getByRole('navigation', { name: 'Open files' })).toHaveText(/a\.hpl\s*Untitled pipeline/);
  await expect(app.node('Generate rows')).toBeVisible();

  await page.keyboard.press('Control+s');
  await app.field('Name').fill('A');
  await expect(app.dialog).toContainText('The project has A.hpl already.');
  await app.field('Name').fill('../b');
  await expect(app.button('Save')).toBeDisabled();
  await app.field('Name').fill('b');
  await app.confirm('Save');
  expect(await app.stored('b.hpl')).toContain('<type>RowGenerator</type>');
  await app.reload();
  await expect(page).toHaveTitle(/^b\.hpl/);
});

test('closing a draft asks first, and closing a file does not', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  await app.button('Close Untitled pipeline').click();
  await app.confirm('Cancel');
  await expect(app.node('Generate rows')).toBeVisible();
  await page.keyboard.press('Alt+w');
  await app.confirm('Close anyway');
  await app.button('Close a.hpl').click();
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
});

test('an edit shows in another window of the same project', async ({ app, context }) => {
  await app.open({ 'a.hpl': counting(3) });
  const other = new App(await context.newPage());
  await other.page.goto('./');
  await expect(other.nodes).toHaveCount(2);
  await other.add('Sort rows', 200, 100);
  await expect(app.node('Sort rows')).toBeVisible();
});

test('a broken file is refused with its name and line', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3), 'bad.hpl': '<pipeline>\n<info>\n</pipeline>' });
  await app.file('bad.hpl').click();
  await expect(page.getByRole('alert')).toContainText(/Cannot open bad\.hpl\..*line 3/i);
  await expect(page).toHaveTitle(/^a\.hpl/);
});

test('the palette runs commands, opens files and goes to transforms', async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3), 'other.hpl': counting(3, { ending: ['Dummy'] }) });
  await page.keyboard.press('Control+k');
  await app.pick('other');
  await expect(page).toHaveTitle(/^other\.hpl/);
  await page.keyboard.press('Control+k');
  await app.pick('ending');
  await expect(app.node('ending')).toBeFocused();
  await page.keyboard.press('Control+k');
  await app.pick('duplicate');
  await expect(app.node('ending 2')).toBeVisible();

  await page.keyboard.press('?');
  await expect(app.dialog).toContainText(/Undo\s*Ctrl\+Z/);
});

test('the theme follows the system until one is chosen, and is kept', async ({ app, page }) => {
  const body = page.locator('body');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(body).toHaveCSS('background-color', 'rgb(27, 29, 35)');
  await app.button('Theme').click();
  await app.choose('Light theme');
  await expect(body).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await page.reload();
  await expect(app.button('Theme')).toBeVisible();
  await expect(body).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});
