import { expect, test } from './app';
import { counting } from './flows';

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
