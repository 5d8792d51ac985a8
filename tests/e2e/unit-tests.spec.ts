import { expect, test } from './app';
import { pipeline, workflow } from './flows';

test('a unit test is made from a preview, shows its differences, and runs in a workflow', async ({ app }) => {
  const people = {
    fields: [{ name: 'name' }, { name: 'born', type: 'Date', mask: 'yyyy-MM-dd' }],
    lines: [
      ['Ada, "A"', '1815-12-10'],
      ['Bo', ''],
    ].map((cells) => ({ items: cells.map((text) => ({ text })) })),
  };
  await app.open({
    'all.hwf': workflow(
      { Start: ['SPECIAL'], tests: ['RunPipelineTests', { tests: [{ name: 'a test' }] }] },
      ['Start > tests'],
    ),
    'a.hpl': pipeline(
      { people: ['DataGrid', people], count: ['Sequence'], file: ['TextFileOutput', { path: 'out' }] },
      ['people > count > file'],
    ),
  });
  await app.file('a.hpl').click();
  await app.node('count').click();
  await app.button('Preview output').click();
  await app.button('Quick Launch').click();
  await app.dialog.getByRole('button', { name: 'Make a unit test' }).click();
  await expect(app.dialog.getByRole('checkbox', { name: 'people 2 rows' })).toBeChecked();
  await app.button('Create').click();
  await expect(app.dialog.getByRole('status')).toHaveText('It passed.');
  await app.confirm('Close');

  await app.edit('count', () => app.field('Increment by').fill('10'));
  await app.button('Unit tests').click();
  await app.dialog.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(app.dialog.locator('td.differs')).toHaveText(['2', '11']);
  await app.button('Expect these rows instead').click();
  await app.button('Replace').click();
  await expect(app.dialog.getByRole('status')).toHaveText('It passed.');
  await app.confirm('Close');

  await app.file('all.hwf').click();
  await app.run();
  await expect(app.log).toContainText("Unit test 'a test' passed");
});
