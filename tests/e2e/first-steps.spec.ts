import { expect, test } from './app';

test('the first screen runs the sample project at one click', async ({ app }) => {
  await app.button('Run the sample').click();

  await expect(app.status).toHaveText('Finished');
  const names = await app.nodes.evaluateAll((nodes) => nodes.map((node) => node.ariaLabel!));
  const figures = await Promise.all(names.map((name) => app.metrics(name)));
  expect(figures.map(({ Status }) => Status)).toEqual(names.map(() => 'Finished'));
  expect(figures.some(({ Input }) => Input !== '0')).toBe(true);
  expect(figures.some(({ Output }) => Output !== '0')).toBe(true);
});

test('a new user draws two transforms, runs them, and reads the metrics, log and rows', async ({ app }) => {
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  await app.add('Add sequence', 400, 150);
  await app.connect('Generate rows', 'Add sequence');
  await app.run({ name: 'first_pipeline' });

  expect(await app.metrics('Generate rows')).toMatchObject({ Read: '0', Written: '10', Status: 'Finished' });
  expect(await app.metrics('Add sequence')).toMatchObject({ Read: '10', Written: '10', Errors: '0' });

  await app.showTab('Logging');
  await expect(app.log).toContainText('first_pipeline - Execution started for pipeline [first_pipeline]');
  await expect(app.log).toContainText(
    'Add sequence.0 - Finished processing (I=0, O=0, R=10, W=10, U=0, E=0)',
  );

  await app.showTab('Preview data');
  await expect(app.results.getByRole('columnheader', { name: 'valuename Integer' })).toBeVisible();
  await expect
    .poll(() => app.gridRows())
    .toEqual(['1', '2', '3', '4', '5', '6', '7', '8', '9', '10'].map((id) => [id]));
});
