import { expect, test, type App } from './app';
import { counting, hopsIn, pipeline } from './flows';

async function rowsOfRun(app: App, rows: string[][]) {
  await app.run();
  await app.showTab('Preview data');
  await expect.poll(() => app.gridRows()).toEqual(rows);
}

test('one changed setting changes one line, and Escape asks before it discards', async ({ app, page }) => {
  const before = Buffer.from(counting(3)).toString();
  await app.open({ 'a.hpl': before });
  await app.edit('count', () => app.field('Start at').fill('5'));
  const after = before.replace('<start_at>1<', '<start_at>5<');
  expect(await app.stored('a.hpl')).toBe(after);

  await app.node('count').dblclick();
  await app.field('Start at').fill('9');
  await page.keyboard.press('Escape');
  await app.confirm('Keep editing');
  await expect(app.field('Start at')).toHaveValue('9');
  await page.keyboard.press('Escape');
  await app.button('Discard').click();
  await expect(app.dialog).toBeHidden();
  expect(await app.stored('a.hpl')).toBe(after);
});

test('a form folds advanced settings, shows help and problems in place, and renames', async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.edit('count', async () => {
    await expect(app.dialog).toContainText('Past this value it starts again.');
    await expect(app.field('Counter name')).toBeHidden();
    await app.button('Advanced').click();
    await expect(app.field('Counter name')).toBeVisible();
    await expect(app.field('Connection')).toBeHidden();
    await app.field('Use a database sequence').check();
    await expect(app.field('Connection')).toBeVisible();
    await expect(app.dialog.getByRole('status')).toContainText("'Connection' (connection) is empty");
    await app.field('Name').fill('rows');
    await expect(app.button('OK')).toBeDisabled();
    await app.field('Name').fill('ids');
  });
  await expect(app.node('ids').getByRole('img', { name: /is empty/ })).toBeVisible();
  expect(hopsIn(await app.stored('a.hpl'))).toEqual(['rows > ids']);
});

test("a variable is completed, and the file's own parameters are among them", async ({ app, page }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.tool('Parameters and properties').click();
  await app.button('Add line').click();
  await expect(app.button('OK')).toBeDisabled();
  await page.keyboard.type('HOW_MANY');
  await app.field('Default 1').fill('2');
  await app.confirm();
  await app.edit('rows', async () => {
    await app.field('Number of rows').clear();
    await page.keyboard.type('${');
    await expect(page.getByRole('option', { name: 'PROJECT_HOME' })).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(page.getByRole('listbox')).toBeHidden();
    await page.keyboard.type('how');
    await page.keyboard.press('Enter');
    await expect(app.field('Number of rows')).toHaveValue('${HOW_MANY}');
  });
  await page.keyboard.press('Escape');
  await rowsOfRun(app, [['1'], ['2']]);
});

test('tables take a paste from a spreadsheet, and cells follow their fields', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const paste = async (table: string, text: string) => {
    await app.button('Add line', app.dialog.getByRole('group', { name: table })).click();
    await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
    await page.keyboard.press('Control+v');
  };
  await app.open({ 'a.hpl': pipeline({ grid: ['DataGrid'] }) });
  await app.edit('grid', async () => {
    await paste('Fields', 'spare\tString\r\ntown\tstring\r\npeople\tINTEGER\r\n');
    await expect(app.field('Type 3')).toHaveValue('Integer');
    await paste('Rows', 'x\tGent\t270000\ny\t"Le ""Mans"""\t\n');
    await app.button('Remove line 1', app.dialog.getByRole('group', { name: 'Fields' })).click();
    await app.field('Name 2').press('Alt+ArrowUp');
    await expect(app.field('Name 1')).toBeFocused();
  });
  await rowsOfRun(app, [
    ['270000', 'Gent'],
    ['null', 'Le "Mans"'],
  ]);
});

test('Browse sets a reader up from its file, and Get fields and the pickers know what comes in', async ({
  app,
  page,
}) => {
  const nodes = { read: ['CSVInput'], sort: ['SortRows'] };
  await app.open({
    'a.hpl': pipeline(nodes, ['read > sort']),
    'towns.csv': 'town|people\nLyon|520000\nGent|270000\n',
  });
  await app.edit('read', async () => {
    await app.button('Browse').click();
    await app.pick('towns');
    await expect(app.field('File')).toHaveValue('${PROJECT_HOME}/towns.csv');
    await expect(app.field('Separator')).toHaveValue('|');
    await app.button('Remove line 2').click();
    await app.button('Get fields').click();
    await expect(app.field('Name 2')).toHaveValue('people');
    await expect(app.field('File')).toHaveValue('${PROJECT_HOME}/towns.csv');
  });
  await app.edit('sort', async () => {
    await app.button('Add line').click();
    await page.keyboard.press('ArrowDown');
    await expect(page.getByRole('listbox').getByRole('option')).toHaveText([
      /town\s*String/,
      /people\s*Integer/,
    ]);
    await page.keyboard.type('peo');
    await page.keyboard.press('Enter');
    await app.button('Get fields').click();
    await expect(app.field('Field 2')).toHaveValue('town');
    await expect(app.field('Field 3')).toHaveCount(0);
  });
  await rowsOfRun(app, [
    ['Gent', '270000'],
    ['Lyon', '520000'],
  ]);
});

test('the condition builder nests and negates', async ({ app }) => {
  await app.open({ 'a.hpl': counting(10, { filter: ['FilterRows'] }, ['count > filter']) });
  const line = (number: string) =>
    app.dialog.getByRole('group', { name: `Condition ${number}`, exact: true });
  const fill = async (number: string, comparison: string, value: string) => {
    await app.suggest(line(number).getByLabel('Field', { exact: true }), 'valuename');
    await line(number).getByLabel('Comparison').selectOption(comparison);
    await line(number).getByLabel('Value').fill(value);
  };
  await app.edit('filter', async () => {
    await fill('1', '>', '2');
    await app.button('Add group').click();
    await fill('2.1', '<', '5');
    await app.button('Add condition', line('2')).click();
    await fill('2.2', '<=', '8');
    await line('2.2').getByLabel('Joined by').selectOption('OR');
    await app.button('not', line('2.2')).click();
  });
  await rowsOfRun(app, [['3'], ['4'], ['9'], ['10']]);
});

test('an unknown transform is a placeholder that keeps its settings and stops a run by name', async ({
  app,
}) => {
  const file = Buffer.from(counting(3, { odd: ['Teleport'] }, ['count > odd']))
    .toString()
    .replace('<type>Teleport</type>', '$&<planet>Mars</planet>');
  await app.open({ 'a.hpl': file });
  await app.edit('odd', async () => {
    await expect(app.field('Its XML')).toHaveValue(/<planet>Mars/);
    await app.field('Name').fill('beam');
  });
  expect(await app.stored('a.hpl')).toBe(file.replaceAll('>odd<', '>beam<'));
  await app.run({}, 'Failed');
  await expect(app.results.getByRole('alert')).toContainText(
    "Transform 'beam' in a.hpl: Sluice has no transform of the type 'Teleport'.",
  );
  await expect(app.node('beam').getByRole('img', { name: 'Failed' })).toBeVisible();
});

test('a line with many columns opens as a form of its own', async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.add('Data validator', 500, 300);
  await app.edit('Data validator', async () => {
    await app.button('Add line').click();
    await app.button('Edit line 1 as a form').click();
    await app.field('Maximum length').fill('7');
    await app.confirm();
    await expect(app.field('Maximum length 1')).toHaveValue('7');
  });
  expect(await app.stored('a.hpl')).toContain('<max_length>7<');
});
