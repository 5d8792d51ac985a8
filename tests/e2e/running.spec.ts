import { expect, test } from './app';
import { counting, endless, pipeline, workflow } from './flows';

const failing = pipeline(
  {
    grid: ['DataGrid', { fields: [{ name: 'n', type: 'Integer' }], lines: [{ items: [{ text: 'many' }] }] }],
    end: ['Dummy'],
  },
  ['grid > end'],
);

test('the run dialog passes parameters and variables, and remembers them', async ({ app }) => {
  const parameters = [{ name: 'ROWS', defaultValue: '3', description: 'How many' }];
  await app.open({
    'a.hpl': counting(
      '${ROWS}',
      { from: ['Sequence', { field: 'n', start: '${FIRST}' }] },
      ['count > from'],
      { parameters },
    ),
  });
  await app.run({
    options: async () => {
      await expect(app.field('Run configuration')).toHaveValue('local');
      await expect(app.field('Log level')).toHaveValue('Basic');
      await expect(app.field('Clear log before running')).toBeChecked();
      await expect(app.dialog.getByRole('row', { name: /^ROWS 3 How many/ })).toBeVisible();
      await app.field('Value of ROWS').fill('2');
      await app.button('FIRST').click();
      await expect(app.field('Variable 1')).toHaveValue('FIRST');
      await app.field('Value 1').fill('50');
      await app.field('Always show this dialog').uncheck();
    },
  });
  await app.reload();
  await app.tool('Run').click();
  await app.showTab('Preview data');
  await expect
    .poll(() => app.gridRows())
    .toEqual([
      ['1', '50'],
      ['2', '51'],
    ]);
  await app.tool('Run options').click();
  await expect(app.field('Value of ROWS')).toHaveValue('2');
});

test('each log level says more than the one before, and the log can be kept', async ({ app }) => {
  const nodes = {
    Start: ['SPECIAL'],
    load: ['PIPELINE', { file: 'a.hpl' }],
    lost: ['PIPELINE', { file: 'lost.hpl' }],
    end: ['SUCCESS'],
  };
  await app.open({ 'w.hwf': workflow(nodes, ['Start > load > lost > end']), 'a.hpl': counting(3) });
  const lineCount = async () => parseInt(await app.results.getByText(/^\d+ lines?$/).innerText());
  const counts: number[] = [];
  for (const label of ['Nothing', 'Error', 'Minimal', 'Basic', 'Detailed', 'Debugging', 'Row Level']) {
    await app.run({ options: () => app.field('Log level').selectOption({ label }) });
    await app.showTab('Logging');
    counts.push(await lineCount());
  }
  expect(counts[0]).toBe(0);
  expect(counts).toEqual([...new Set(counts)].sort((a, b) => a - b));
  await app.run({ options: () => app.field('Clear log before running').uncheck() });
  await expect.poll(lineCount).toBe(2 * counts.at(-1)!);
});

test('a new run configuration picks the single-threaded engine', async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.run({
    options: async () => {
      await app.button('New', app.dialog).click();
      await app.field('Name').fill('single');
      await app.field('Engine').selectOption('LocalSingle');
      await app.page.keyboard.press('Control+Enter');
      await expect(app.field('Run configuration')).toHaveValue('single');
      await app.field('Log level').selectOption('Detailed');
    },
  });
  await app.showTab('Logging');
  await expect(app.log).toContainText('on one thread');
  await expect(app.log).toContainText("Local Pipeline Engine with run configuration 'single'");
});

test('Edit and Manage change run configurations from the run dialog', async ({ app }) => {
  await app.open({ 'a.hpl': counting(3) });
  await app.run({
    options: async () => {
      await app.button('Edit', app.dialog).click();
      await app.field('Engine').selectOption('LocalSingle');
      await app.page.keyboard.press('Control+Enter');
      await expect(app.field('Engine')).toBeHidden();
      await app.button('Manage').click();
      await expect(app.dialog).toHaveAccessibleName(/run configurations/i);
      await expect(app.dialog).toContainText('local');
      await app.confirm('Done');
      await app.field('Log level').selectOption('Detailed');
    },
  });
  await app.showTab('Logging');
  await app.results.getByLabel('Search the log').fill('will run');
  await expect(app.log).toContainText('on one thread');
});

test('a run shows live on the canvas and in the metrics, and is paused, resumed and stopped', async ({
  app,
}) => {
  await app.open({ 'a.hpl': endless });
  await app.launch();
  const written = async () => Number((await app.metrics('count')).Written);
  await expect.poll(written).toBeGreaterThan(2);
  expect(Object.keys(await app.metrics('count')).join()).toBe(
    'Transform,Copy,Read,Written,Input,Output,Updated,Rejected,Errors,In buffer,Out buffer,Speed,Status',
  );
  await expect(app.node('count').getByRole('img', { name: 'Running' })).toBeVisible();
  await expect(app.tool('Run')).toBeDisabled();

  await app.tool('Pause').click();
  await expect(app.status).toHaveText('Paused');
  await expect(app.node('rows').getByRole('img', { name: 'Paused' })).toBeVisible();
  const sent = (await app.metrics('rows')).Written;
  await expect(app.canvas.getByRole('img', { name: `${sent} rows from rows to count` })).toBeVisible();

  await app.showTab('Metrics');
  // Sleeping, pausing and waiting for rows are no work, even while they last.
  await expect(app.results.getByRole('img', { name: 'Paused or asleep' }).first()).not.toHaveAccessibleName(
    /: 0 ms/,
  );
  await app.showTab('Transform metrics');

  await app.tool('Resume').click();
  await expect.poll(written).toBeGreaterThan(Number(sent) + 2);
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
  await expect(app.tool('Run')).toBeEnabled();
});

test('a failure names its place, and the log is searched and leads to the transform', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': failing });
  await app.run({}, 'Failed');
  await expect(app.results.getByRole('alert')).toContainText(
    /Transform 'grid' in a.hpl, row 1.*field 'n', value 'many'/,
  );
  expect(await app.metrics('grid')).toMatchObject({ Errors: '1', Status: 'Failed' });

  await app.showTab('Logging');
  await app.results.getByLabel('Search the log').fill('MANY');
  const lines = app.log.locator('.line');
  await expect(lines).toHaveCount(1);
  await expect(lines).toHaveCSS('color', 'rgb(196, 42, 42)');
  await lines.click({ position: { x: 400, y: 10 } });
  await expect(page.getByRole('toolbar', { name: 'Actions for grid' })).toBeVisible();
  const { bytes } = await app.download(() => app.button('Download the log').click());
  expect(bytes.toString()).toMatch(/^\d{4}\/\d\d\/\d\d [\d:]{8} - grid\.0 - ERROR: .*'many'.*\n$/);
});

test('the log is filtered, copied and cleared, and the results are resized and hidden', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open({ 'a.hpl': failing });
  await app.run({}, 'Failed');
  await app.button('Show transform').click();
  await expect(app.node('grid')).toBeFocused();

  await app.showTab('Logging');
  await app.results.getByLabel('Errors only').check();
  await expect(app.log.locator('.line')).toHaveCount(1);
  await app.button('Copy the log').click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain('grid.0 - ERROR: ');
  await app.button('Clear the log').click();
  await expect(app.log.locator('.line')).toHaveCount(0);

  const { height } = (await app.results.boundingBox())!;
  const edge = await app.centre(page.getByRole('separator', { name: 'Height of the results' }));
  await app.drag(edge, { x: edge.x, y: edge.y - 40 });
  expect((await app.results.boundingBox())!.height).toBe(height + 40);
  await app.button('Hide results').click();
  await expect(app.results).toBeHidden();
  await app.tool('Show results').click();
  await expect(app.status).toHaveText('Failed');
});

test('Preview data follows the selected transform', async ({ app }) => {
  await app.open({
    'a.hpl': counting(1500, { more: ['Sequence', { field: 'other', start: '100' }] }, ['count > more']),
  });
  await app.run();
  await app.showTab('Preview data');
  await expect.poll(async () => (await app.gridRows())[0]).toEqual(['1', '100']);
  await expect(app.results).toContainText('First 1,000 of 1,500 rows');
  await app.node('count').click();
  await expect.poll(async () => (await app.gridRows())[0]).toEqual(['1']);
});

test('Metrics names the bottleneck, and the performance graph draws each transform', async ({ app }) => {
  const calculations = Array.from({ length: 30 }, (_, index) => ({
    name: `h${index}`,
    calculation: 'CONSTANT',
    a: 'x',
    type: 'String',
  }));
  const phonetics = calculations
    .slice(1)
    .map(({ name }) => ({ name, calculation: 'DOUBLE_METAPHONE', a: 'h0', type: 'String' }));
  await app.open({
    'a.hpl': counting(20_000, { slow: ['Calculator', { calculations: [calculations[0], ...phonetics] }] }, [
      'count > slow',
    ]),
  });
  await app.run();
  await app.showTab('Metrics');
  await expect(app.results).toContainText('Bottleneck: slow');
  const lines = app.results.getByRole('list', { name: 'Timeline' }).getByRole('listitem');
  await expect(lines).toHaveCount(3);
  for (const phase of ['Start-up', 'Working', 'Waiting for rows', 'Waiting to write'])
    await expect(lines.nth(1).getByRole('img', { name: phase })).toBeAttached();

  await app.showTab('Performance graph');
  const colouredPixels = () =>
    app.results.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
      return data.filter(
        (red, at) => at % 4 === 0 && Math.abs(red - data[at + 1]) + Math.abs(red - data[at + 2]) > 100,
      ).length;
    });
  await expect.poll(colouredPixels).toBeGreaterThan(300);
  for (const name of ['rows', 'count', 'slow']) await app.results.getByRole('checkbox', { name }).uncheck();
  await expect.poll(colouredPixels).toBeLessThan(300);
});
