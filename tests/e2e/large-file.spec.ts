import type { Worker } from '@playwright/test';
import { unzipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, test, type App } from './app';

const FILE_BYTES = 100_000_000;
const CITIES = ['Zürich', 'Málaga', 'Lyon', 'Köln', 'Gent', 'Århus', 'Porto'];
const CHAIN = ['sales.csv', 'Filter rows', 'Calculator', 'Memory group by', 'Sort rows', 'Text file output'];

let folder: string;
test.beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'sluice-e2e-'))));
test.afterEach(() => rmSync(folder, { recursive: true, force: true }));

/** A European spreadsheet's export. Gives the report that the pipeline should make of it. */
function writeSales(path: string) {
  const file = openSync(path, 'w');
  const cents = new Map<string, number>();
  let [size, rows, seed] = [0, 0, 7];
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  const two = (part: number) => String(part).padStart(2, '0');
  size += writeSync(file, 'id;city;sold;quantity;price;comment\n');
  while (size < FILE_BYTES) {
    const lines = Array.from({ length: 10_000 }, () => {
      // Prices in quarters add up exactly as doubles.
      const [city, quantity, price] = [CITIES[random(CITIES.length)], 1 + random(9), 25 * (4 + random(400))];
      if (quantity > 2) cents.set(city, (cents.get(city) ?? 0) + quantity * price);
      const sold = `${two(1 + random(28))}.${two(1 + random(12))}.2025`;
      const comment = `"Order ${++rows}; packed by hand and sent with the next lorry"`;
      return `${rows};${city};${sold};${quantity};${Math.floor(price / 100)},${two(price % 100)};${comment}\n`;
    });
    size += writeSync(file, Buffer.from(lines.join(''), 'latin1'));
  }
  closeSync(file);
  const lines = [...cents]
    .sort(([, a], [, b]) => b - a)
    .map(([city, sum]) => `${city},${(sum / 100).toFixed(2)}`);
  return { rows, report: ['city,revenue', ...lines, ''].join('\r\n') };
}

async function fillForms(app: App) {
  const addLine = (table: string) =>
    app.button('Add line', app.dialog.getByRole('group', { name: table, exact: true })).click();
  await app.edit('Filter rows', async () => {
    await app.suggest(app.field('Field'), 'quantity');
    await app.field('Comparison').selectOption('>');
    await app.field('Value').fill('2');
  });
  await app.edit('Calculator', async () => {
    await addLine('Calculations');
    await app.page.keyboard.type('amount');
    await app.field('Calculation 1').selectOption({ label: 'A × B' });
    await app.suggest(app.field('A 1'), 'price');
    await app.suggest(app.field('B 1'), 'quantity');
    await app.field('Type 1').selectOption('Number');
  });
  await app.edit('Memory group by', async () => {
    await addLine('Group by');
    await app.suggest(app.field('Field 1'), 'city');
    await addLine('Aggregates');
    await app.page.keyboard.type('revenue');
    await app.suggest(app.field('Of field 1'), 'amount');
  });
  await app.edit('Sort rows', async () => {
    await addLine('Sort by');
    await app.suggest(app.field('Field 1'), 'revenue');
    await app.field('Ascending 1').uncheck();
  });
  await app.edit('Text file output', async () => {
    await app.field('File').fill('${PROJECT_HOME}/report.csv');
    await app.button('Get fields').click();
    await app.field('Format 2').fill('0.00');
  });
}

/** Notes, inside a worker, each port on which it sends rows on. */
function watchPorts(worker: Worker) {
  return worker.evaluate(() => {
    const ports = (self.rowPorts = new Set());
    const post = MessagePort.prototype.postMessage;
    MessagePort.prototype.postMessage = function (...sent) {
      if (sent[0]?.buffer instanceof ArrayBuffer && sent[0].shape) ports.add(this);
      post.apply(this, sent);
    };
  });
}

test('a dropped 100 MB CSV becomes a report, which survives a reload and runs from the zip', async ({
  app,
  page,
}) => {
  test.slow();
  const { rows, report } = writeSales(join(folder, 'sales.csv'));
  await app.newFlow();

  await test.step('the drop guesses how to read the file', async () => {
    await app.dropFile(join(folder, 'sales.csv'), await app.at(90, 150));
    await expect(app.node('sales.csv')).toBeVisible({ timeout: 90_000 });
    await app.edit('sales.csv', async () => {
      await expect(app.field('Separator')).toHaveValue(';');
      await expect(app.field('Encoding')).toHaveValue(/1252|8859-1/);
      await expect(app.field('The first line is a header')).toBeChecked();
      const column = (label: string) =>
        Promise.all([1, 2, 3, 4, 5, 6].map((line) => app.field(`${label} ${line}`).inputValue()));
      expect(await column('Name')).toEqual(['id', 'city', 'sold', 'quantity', 'price', 'comment']);
      expect(await column('Type')).toEqual(['Integer', 'String', 'Date', 'Integer', 'Number', 'String']);
      await expect(app.field('Format 3')).toHaveValue('dd.MM.yyyy');
      await expect(app.field('Decimal 5')).toHaveValue(',');
    });
    await page.keyboard.press('Escape');
  });

  await test.step('five transforms are added and set up', async () => {
    for (let index = 1; index < CHAIN.length; index++) {
      await app.add(CHAIN[index], 90 + 160 * index, 150);
      await app.drag(CHAIN[index - 1], CHAIN[index], { shift: true });
      const menu = page.getByRole('menu');
      await expect(menu.or(app.hops.nth(index - 1))).toBeAttached();
      if (await menu.isVisible()) await app.choose('Main output');
      await expect(app.hops).toHaveCount(index);
    }
    await fillForms(app);
  });

  await test.step('it runs on a worker a transform and a channel a hop, while the page goes on drawing', async () => {
    const transformWorkers = async () => {
      const names = await Promise.all(page.workers().map((worker) => worker.evaluate(() => self.name)));
      return page.workers().filter((_, index) => names[index] === 'sluice-transform');
    };
    await expect.poll(async () => (await transformWorkers()).length).toBe(CHAIN.length);
    await Promise.all((await transformWorkers()).map(watchPorts));
    await page.evaluate(() => {
      const seen = (window.drawnCounts = new Set());
      const look = () => {
        seen.add(
          document.querySelector('[aria-label$="from sales.csv to Filter rows"][role=img]')?.ariaLabel,
        );
        requestAnimationFrame(look);
      };
      look();
    });

    await app.run({ name: 'sales' });

    const workers = await transformWorkers();
    const ports = await Promise.all(workers.map((worker) => worker.evaluate(() => self.rowPorts.size)));
    expect(ports.sort()).toEqual([0, 1, 1, 1, 1, 1]);
    const drawn = await page.evaluate(() =>
      [...window.drawnCounts].map((label) => parseInt(label?.replaceAll(',', ''))),
    );
    expect(drawn.filter((count) => count > 0 && count < rows)).not.toEqual([]);
    expect((await app.metrics('sales.csv')).Written).toBe(rows.toLocaleString('en-US'));
    expect(await app.stored('report.csv')).toBe(report);
  });

  await test.step('a reload brings it all back', async () => {
    const pipeline = await app.stored('sales.hpl');
    await app.reload();
    await expect(page).toHaveTitle(/^sales\.hpl/);
    await expect(app.nodes).toHaveCount(6);
    await expect(app.hops).toHaveCount(5);
    expect(await app.stored('sales.hpl')).toBe(pipeline);
    expect(await app.stored('report.csv')).toBe(report);
  });

  await test.step('the exported project gives the same bytes under hop-run', async () => {
    await app.button('Project: My project').click();
    const zip = await app.download(() => app.choose('Export as zip'));
    const project = join(folder, 'unpacked');
    for (const [path, bytes] of Object.entries(unzipSync(zip.bytes))) {
      if (path.endsWith('/') || path === 'report.csv') continue;
      mkdirSync(dirname(join(project, path)), { recursive: true });
      writeFileSync(join(project, path), bytes);
    }
    execFileSync(process.execPath, [resolve('bin/hop-run.js'), '-f', 'sales.hpl', '-r', 'local'], {
      cwd: project,
    });
    expect(readFileSync(join(project, 'report.csv'), 'utf8')).toBe(report);
  });
});
