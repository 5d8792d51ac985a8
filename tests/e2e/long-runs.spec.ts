// Runs that are larger than memory: their progress, their budget, and the files that they spill to.
import { expect, test } from './app';
import { counting, pipeline } from './flows';

const sort = ['SortRows', { keys: [{ name: 'valuename', ascending: false }] }];
const endlessSort = counting(1e12, { sort }, ['count > sort']);

const withSmallBudget = (app) => ({ options: () => app.field('Memory budget in MB').fill('1') });

function spillFiles(page) {
  return page.evaluate(async () => {
    const folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle('bulk', { create: true });
    return (await Array.fromAsync(folder.keys())).length;
  });
}

async function startSpilling(app) {
  await app.open({ 'sort.hpl': endlessSort });
  await app.launch(withSmallBudget(app));
  await expect.poll(() => spillFiles(app.page)).toBeGreaterThan(0);
  await app.tool('Pause').click();
  await expect(app.status).toHaveText('Paused');
}

test('a stop leaves no spilled rows, and the budget is remembered', async ({ app, page }) => {
  await startSpilling(app);
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
  await expect.poll(() => spillFiles(page)).toBe(0);

  await app.tool('Run').click();
  await expect(app.field('Memory budget in MB')).toHaveValue('1');
  await app.field('Memory budget in MB').fill('lots');
  await app.confirm('Launch');
  await expect(app.results).toContainText("'SLUICE_MEMORY_BUDGET_MB' must be a whole number, not 'lots'");
});

test('a failure leaves no spilled rows', async ({ app, page }) => {
  await app.open({
    'sort.hpl': counting(2e6, { sort, abort: ['Abort'] }, ['count > sort > abort']),
  });
  await Promise.all([
    expect.poll(() => spillFiles(page), { intervals: [10], timeout: 60_000 }).toBeGreaterThan(0),
    app.run(withSmallBudget(app), 'Failed'),
  ]);
  await expect.poll(() => spillFiles(page)).toBe(0);
});

test('the rows that a killed tab spilled go when the app next starts', async ({ app, page, context }) => {
  await startSpilling(app);
  await page.close();
  const next = await context.newPage();
  await next.goto('./');
  await expect.poll(() => spillFiles(next)).toBe(0);
});

test('another tab spares the spilled rows of a live run, and removes those of a killed one', async ({
  app,
  page,
  context,
}) => {
  const other = await context.newPage();
  await other.goto('./');
  await other.getByRole('heading', { level: 1 }).waitFor();
  await page.bringToFront();
  await startSpilling(app);
  const third = await context.newPage();
  await third.goto('./');
  await third.getByRole('application', { name: 'Canvas' }).waitFor();
  expect(await spillFiles(third)).toBeGreaterThan(0);
  await page.close();
  await expect.poll(() => spillFiles(other)).toBe(0);
});

test('a long run shows how far it has come and the time left, until it ends', async ({ app }) => {
  const nodes = {
    read: ['CSVInput', { path: 'numbers.csv', fields: [{ name: 'n' }] }],
    pass: ['Dummy'],
  };
  await app.open({
    'slow.hpl': pipeline(nodes, ['read > pass']),
    'numbers.csv': `${'n'.repeat(49)}\n`.repeat(8e5),
  });
  await app.launch({
    // A row at a time makes a small file slow.
    options: async () => {
      await app.button('Edit', app.dialog).click();
      await app.button('Advanced', app.dialog).click();
      await app.field('Row set size').fill('1');
      await app.confirm();
    },
  });
  const bar = app.results.getByRole('progressbar', { name: 'Progress of slow' });
  await expect(bar).toHaveAttribute('aria-valuetext', /^\d+%, .* left$/, { timeout: 60_000 });
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
  await expect(bar).toBeHidden();
});
