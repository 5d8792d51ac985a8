import { expect, test } from './app';
import { counting, workflow } from './flows';

test('a script and a formula are written with help, and run', async ({ app, page }) => {
  await app.open({
    'a.hpl': counting(2, { JavaScript: ['ScriptValueMod'], Formula: ['Formula'] }, [
      'count > JavaScript > Formula',
    ]),
  });

  await app.edit('JavaScript', async () => {
    await app.dialog.getByRole('textbox', { name: 'Script', exact: true }).click();
    await page.keyboard.type('var code = ;');
    await expect(app.dialog.getByText('Line 1 of the script: Unexpected token.')).toBeVisible();
    await page.keyboard.press('Backspace');
    await page.keyboard.type('lpa');
    await page.getByRole('option', { name: 'lpad', exact: true }).click();
    await page.keyboard.type('(valuename, "0", 3);');
    await app.button('Get variables').click();
  });
  await app.edit('Formula', async () => {
    await app.button('Add line').click();
    await page.keyboard.type('size');
    await app.button('Open in the editor').click();
    await page
      .getByRole('textbox', { name: 'Formula', exact: true })
      .last()
      .and(page.locator('.cm-content'))
      .click();
    await page.keyboard.type('LEN([co');
    await page.getByRole('option', { name: /^code/ }).click();
    await page.keyboard.type(') * [valuename]');
    await app.confirm();
  });

  await app.run();
  await app.node('Formula').click();
  await app.showTab('Preview data');
  await expect
    .poll(() => app.gridRows())
    .toEqual([
      ['1', '001', '3.0'],
      ['2', '002', '6.0'],
    ]);
});

test('scripts are confined, can wait for files, and stop in an endless loop', async ({ app }) => {
  const script = (name, text) => ['ScriptValueMod', { scripts: [{ text }], fields: [{ name }] }];
  const nodes = {
    dated: script(
      'day',
      'var day = date2str(dateAdd(str2date("2024", "yyyy"), "d", valuename), "MM-dd") + typeof fetch + java.lang.Math.abs(-1)',
    ),
    filed: script(
      'text',
      'appendToFile("/project/a.txt", valuename); var text = loadFileContent("/project/a.txt")',
    ),
  };
  const loop = ['EVAL', { script: 'action.logBasic("loo" + "ping" + errors); for (;;);' }];
  await app.open({ 'a.hpl': counting(2, nodes, ['count > dated > filed']) });
  await app.run();
  await app.node('filed').click();
  await app.showTab('Preview data');
  await expect
    .poll(() => app.gridRows())
    .toEqual([
      ['1', '01-02undefined1', '1'],
      ['2', '01-03undefined1', '12'],
    ]);

  await app.open({ 'b.hwf': workflow({ Start: ['SPECIAL'], loop }, ['Start > loop']) });
  await app.launch();
  await app.showTab('Logging');
  await expect(app.page.getByText('looping0')).toBeVisible();
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
});
