// Prints how the editor feels, in figures. Playwright only drives it: no time is asserted.
import { chromium, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchOptions } from '../scripts/chromium.js';
import { App, expect, test } from '../tests/e2e/app';
import { counting, pipeline } from '../tests/e2e/flows';
import { makeData } from './data.js';

const report = (figure: string): void => console.log(`  ▸ ${figure}`);
const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

test('script before the canvas is usable', async ({ browser, baseURL }) => {
  const page = await (await browser.newContext({ baseURL, serviceWorkers: 'block' })).newPage();
  const paths = new Set<string>();
  page.on('request', (request) => paths.add(new URL(request.url()).pathname));
  await page.goto('./');
  const app = new App(page);
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  // Workers load their own script meanwhile, and the canvas does not wait for it.
  const scripts = [...paths].filter((path) => path.endsWith('.js') && !path.includes('/workers/'));
  const bytes = scripts.reduce((sum, path) => sum + gzipSync(readFileSync(join('dist/app', path))).length, 0);
  report(`gzipped script up to the first transform placed: ${Math.round(bytes / 1000)} kB`);
});

/** Frames a second while `work` goes on. */
async function frameRate(page: Page, work: () => Promise<unknown>): Promise<number> {
  const counter = await page.evaluateHandle(() => {
    const state = { frames: 0, start: performance.now(), stopped: false };
    const tick = (): unknown => state.stopped || (state.frames++, requestAnimationFrame(tick));
    requestAnimationFrame(tick);
    return state;
  });
  await work();
  return counter.evaluate(
    (state) => ((state.stopped = true), (1000 * state.frames) / (performance.now() - state.start)),
  );
}

test('dragging among 300 transforms', async ({ app, page }) => {
  const names = Array.from({ length: 300 }, (_, index) => `step ${index}`);
  const place = (index: number): object => ({
    x: 64 + 128 * (index % 20),
    y: 64 + 112 * Math.floor(index / 20),
  });
  const nodes = Object.fromEntries(names.map((name, index) => [name, ['Dummy', {}, place(index)]]));
  await app.open({ 'large.hpl': pipeline(nodes, [names.join(' > ')]) });
  await expect(app.nodes).toHaveCount(300);
  await page.waitForTimeout(5000);
  const idle = await frameRate(page, () => page.waitForTimeout(2000));
  const { x, y } = await app.centre('step 150');
  await page.mouse.move(x, y);
  await page.mouse.down();
  const dragging = await frameRate(page, async () => {
    for (let step = 0; step < 240; step++)
      await page.mouse.move(x + 150 * Math.sin(step / 12), y + 100 * Math.sin(step / 17));
  });
  await page.mouse.up();
  report(
    `dragging with all 300 in view: ${dragging.toFixed(0)} frames a second, ${(dragging / idle).toFixed(2)} of the idle page's ${idle.toFixed(0)}`,
  );
});

test('the main thread during a run on 2 million rows', async ({ baseURL, viewport }, { outputDir }) => {
  makeData(outputDir, 2_000_000);
  // A profile on disk, as a user has. Playwright's own keeps files in the browser's memory.
  const browser = await chromium.launchPersistentContext(join(outputDir, 'profile'), {
    ...launchOptions(),
    baseURL,
    viewport,
  });
  const [page] = browser.pages();
  await page.goto('./');
  await page.getByRole('heading', { level: 1 }).waitFor();
  const app = new App(page);
  await app.open({ 'convert.hpl': readFileSync('bench/project/convert.hpl') });
  await app.dropFile(join(outputDir, 'orders.csv'), await app.at(100, 60));
  await expect(app.node('orders.csv')).toBeVisible({ timeout: 120_000 });
  await app.tool('Undo').click();
  // The browser tells only of tasks over 50 ms.
  const tasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: 'longtask' });
    return durations;
  });
  await app.launch({ options: () => tasks.evaluate((durations) => durations.splice(0)) });
  // Playwright's own polling would be work for the main thread.
  await app.status.evaluate(
    (status) =>
      new Promise((done) => setInterval(() => status.textContent === 'Finished' && done(null), 200)),
  );
  const durations = await tasks.jsonValue();
  await app.showTab('Logging');
  const seconds = /duration : ([\d.]+)/.exec(await app.log.innerText())?.[1];
  report(
    `convert took ${seconds} s; longest task ${durations.length > 0 ? `${Math.max(...durations)} ms` : 'under 50 ms'}; ${durations.length} over 50 ms`,
  );
  await browser.close();
});

test('a second run of the two-transform example', async ({ app, page }) => {
  await app.open({ 'example.hpl': counting(10) });
  await app.run({ options: () => app.dialog.getByLabel('Always show').uncheck() });
  const times: number[] = [];
  for (let round = 0; round < 5; round++) {
    await page.waitForTimeout(1000);
    const timing = await page.evaluateHandle(() => ({
      elapsed: new Promise<number>((done) => {
        let [clicked, begun] = [0, false];
        addEventListener('click', (event) => (clicked = event.timeStamp), { capture: true, once: true });
        new MutationObserver((_, observer) => {
          const isFinished = document.querySelector('[aria-label="Run status"]')?.textContent === 'Finished';
          begun ||= !isFinished;
          if (!begun || !isFinished) return;
          observer.disconnect();
          done(performance.now() - clicked);
        }).observe(document.body, { subtree: true, childList: true, characterData: true });
      }),
    }));
    await app.tool('Run').click();
    times.push(await timing.evaluate(({ elapsed }) => elapsed));
  }
  report(
    `from the click on Run to Finished: second run ${times[0].toFixed(0)} ms, median of five ${median(times).toFixed(0)} ms`,
  );
});

test.describe(() => {
  test.use({ showLiveData: true });

  test('live rows of ten transforms over 2 million rows', async ({ app, page }, { outputDir }) => {
    makeData(outputDir, 2_000_000);
    const types = {
      id: 'Integer',
      customer: 'String',
      country: 'String',
      day: 'Date',
      quantity: 'Integer',
      price: 'Number',
      note: 'String',
    };
    const fields = Object.entries(types).map(([name, type]) => ({
      name,
      type,
      mask: type === 'Date' ? 'yyyy-MM-dd' : '',
    }));
    const times = (name: string, a: string, b: string) => ({
      calculations: [{ name, calculation: 'MULTIPLY', a, b, type: 'Number' }],
    });
    const steps = {
      read: ['CSVInput', { path: '${PROJECT_HOME}/data/orders.csv', fields }],
      rate: ['Constant', { fields: [{ name: 'rate', type: 'Integer', value: '1' }] }],
      amount: ['Calculator', times('amount', 'price', 'quantity')],
      charge: ['Calculator', times('charge', 'amount', 'rate')],
      fill: ['IfNull', { byField: true, fields: [{ name: 'note', value: 'none' }] }],
      shout: ['StringOperations', { operations: [{ source: 'note', letterCase: 'upper' }] }],
      label: ['ConcatFields', { result: 'label', parts: [{ name: 'country' }, { name: 'customer' }] }],
      sort: ['SortRows', { keys: [{ name: 'charge', ascending: false }] }],
      rank: ['Sequence', { field: 'rank' }],
      pick: [
        'SelectValues',
        { select: ['charge', 'label', 'day', 'note', 'rank'].map((name) => ({ name })) },
      ],
    };
    const nodes = Object.entries(steps).map(([name, step], index) => [
      name,
      [...step, { x: 96 + 128 * index, y: 160 }],
    ]);
    await app.open({ 'live.hpl': pipeline(Object.fromEntries(nodes), [Object.keys(steps).join(' > ')]) });
    await app.dropFile(join(outputDir, 'orders.csv'), await app.at(100, 60));
    await expect(app.node('orders.csv')).toBeVisible({ timeout: 120_000 });
    await app.tool('Undo').click();

    /** From the next such event to the frame after the first row of a grid has changed. */
    const timed = async (event: string, within: string, act: () => Promise<unknown>): Promise<number> => {
      await page.waitForTimeout(1000);
      const timing = await page.evaluateHandle(
        ([event, within]) => ({
          elapsed: new Promise<number>((done) => {
            const shown = (): unknown =>
              document.querySelector(`${within} [role=rowgroup] [role=row]`)?.textContent;
            const before = shown();
            let start = 0;
            addEventListener(event, ({ timeStamp }) => (start = timeStamp), { capture: true, once: true });
            const look = (): unknown =>
              shown() === before
                ? requestAnimationFrame(look)
                : setTimeout(() => done(performance.now() - start));
            look();
          }),
        }),
        [event, within],
      );
      await act();
      return timing.evaluate(({ elapsed }) => elapsed);
    };
    const summary = (all: number[]): string =>
      `median ${median(all).toFixed(0)} ms, slowest ${Math.max(...all).toFixed(0)} ms`;

    await app.node('rate').dblclick();
    await expect(app.dialog.getByRole('gridcell').first()).toBeVisible();
    const typing: number[] = [];
    const box = app.dialog.getByRole('textbox', { name: /^Value/ }).first();
    for (let rate = 2; rate < 9; rate++)
      typing.push(await timed('input', '[role=dialog]', () => box.fill(String(rate))));
    await app.confirm();
    report(`from a key in a form to that transform's new rows: ${summary(typing)}`);

    // Each step of undo changes the second transform, so nine run again.
    for (let rate = 10; rate < 17; rate++) await app.edit('rate', () => box.fill(String(rate)));
    await app.node('pick').click();
    await expect(app.results.getByRole('columnheader', { name: /^charge/ })).toBeVisible();
    const undoing: number[] = [];
    for (let step = 0; step < 7; step++)
      undoing.push(await timed('keydown', '[aria-label=Results]', () => page.keyboard.press('Control+z')));
    report(`from a change in the second transform to the tenth's new rows and profiles: ${summary(undoing)}`);
  });
});
