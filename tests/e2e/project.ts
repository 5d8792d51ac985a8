// Steps that tests of projects and their files share.
import { expect } from './app';

export async function openSample(app) {
  await app.button('Run the sample').click();
  await expect(app.status).toHaveText('Finished');
}

export async function projectMenu(app, item) {
  await app.button(/^Project:/).click();
  await app.choose(item);
}

export async function fileMenu(app, name, item) {
  await app.file(name).click({ button: 'right' });
  await app.choose(item);
}

export async function chooseFiles(app, open, files) {
  const [chooser] = await Promise.all([app.page.waitForEvent('filechooser'), open()]);
  await chooser.setFiles(files);
}

/** Adds a line to a table of the dialog on top, and types its cells. */
export async function addLine(app, table, ...cells) {
  await app.button('Add line', app.dialog.getByRole('group', { name: table, exact: true })).click();
  for (const [index, cell] of cells.entries()) {
    if (index > 0) await app.page.keyboard.press('Tab');
    await app.page.keyboard.type(cell);
  }
}
