import { expect, test } from './app';
import { counting, pipeline } from './flows';

test('forms know the fields, parameters and keys of the files that they call', async ({ app, page }) => {
  await app.open({
    'child.hpl': pipeline(
      { in: ['MappingInput'], add: ['Constant', { fields: [{ name: 'added' }] }], out: ['MappingOutput'] },
      ['in > add > out'],
      { parameters: [{ name: 'LIMIT' }] },
    ),
    'main.hpl': counting(
      3,
      {
        map: ['SimpleMapping', { file: '${PROJECT_HOME}/child.hpl' }],
        pick: ['SelectValues', { select: [{ name: 'added' }] }],
        inject: [
          'MetaInject',
          { file: '${PROJECT_HOME}/child.hpl', onlyInjects: true, mappings: [{ target: 'add' }] },
        ],
        loop: ['PipelineExecutor', { file: '${PROJECT_HOME}/child.hpl' }],
      },
      ['count > map > pick'],
    ),
  });
  await app.file('main.hpl').click();
  await app.edit('map', async () => {
    await expect(app.button('2 output fields')).toBeVisible();
    await app.button('Get parameters').click();
    await expect(app.dialog.getByRole('group', { name: 'Parameters' }).locator('input').first()).toHaveValue(
      'LIMIT',
    );
  });
  await app.edit('inject', async () => {
    await app.dialog
      .getByLabel(/^Setting/)
      .first()
      .fill('l');
    await expect(page.getByRole('option', { name: 'nullif' })).toContainText('Fields: Value');
    await page.getByRole('option', { name: /nullif/ }).click();
  });
  await app.edit('loop', async () => {
    await expect(app.dialog.getByRole('note')).toContainText('its default holds');
  });
  await expect(app.canvas.locator('.problem')).toHaveCount(0);
  await app.run();
  expect(await app.metrics('pick')).toMatchObject({ Written: '3' });
});
