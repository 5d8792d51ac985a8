// On a plain static server, under a sub-path, with no special headers.
import { chromium, expect, test } from '@playwright/test';
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchOptions } from '../../scripts/chromium.js';
import { App } from './app';
import { addLine, openSample } from './project';
import { serve, served } from './static-server';

test.use({ serviceWorkers: 'allow' });

test('it works under a sub-path, asks nothing of any other, and can be installed', async ({ baseURL }, {
  outputDir,
}) => {
  const { address, stop } = await serve('dist/app');
  const browser = await chromium.launchPersistentContext(join(outputDir, 'profile'), {
    ...launchOptions(),
    baseURL,
  });
  const requested = [];
  browser.on('request', (request) => requested.push(request.url()));
  const page = await browser.newPage();
  await page.goto(address);
  await openSample(new App(page));
  await served(page);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  expect(requested.filter((url) => !url.startsWith(address))).toEqual([]);
  const session = await browser.newCDPSession(page);
  expect((await session.send('Page.getAppManifest')).errors).toEqual([]);
  expect((await session.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
  await browser.close();
  stop();
});

test('after one visit, a cold start with no server edits, previews and runs', async ({ viewport }, {
  outputDir,
}) => {
  const { address, stop } = await serve('dist/app');
  const open = () =>
    chromium.launchPersistentContext(join(outputDir, 'profile'), { ...launchOptions(), viewport });
  const first = await open();
  await first.pages()[0].goto(address);
  await served(first.pages()[0]);
  await first.close();
  stop();

  const second = await open();
  await second.setOffline(true);
  const app = new App(second.pages()[0]);
  await app.page.goto(address);
  await openSample(app);
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  await app.add('Calculator', 400, 150);
  await app.connect('Generate rows', 'Calculator');
  await app.edit('Generate rows', async () => {
    await addLine(app, 'Fields', 'word');
    await app.field('Value 1').fill('Robert');
  });
  await app.edit('Calculator', async () => {
    await addLine(app, 'Calculations', 'sound');
    await app.field('Calculation 1').selectOption('METAPHONE');
    await app.suggest(app.field('A 1'), 'word');
  });
  await app.run({ name: 'offline' });
  await app.nodeMenu('Calculator', 'Preview output');
  await app.button('Quick Launch').click();
  await expect.poll(async () => (await app.gridRows().catch(() => []))[0]).toEqual(['Robert', 'RBRT']);
  await second.close();
});

test('an open tab goes on working after an update has taken its files off the server', async ({ page }, {
  outputDir,
}) => {
  const folder = join(outputDir, 'app');
  cpSync('dist/app', folder, { recursive: true });
  const { address, stop } = await serve(folder);
  await page.goto(address);
  await served(page);

  // The next version: every script has a new address.
  renameSync(join(folder, '_app/immutable'), join(folder, '_app/next'));
  for (const name of readdirSync(folder, { recursive: true }).filter(
    (name) => /\.js$/.test(name) && !name.includes('next'),
  )) {
    const text = readFileSync(join(folder, name), 'utf8');
    writeFileSync(
      join(folder, name),
      text.replaceAll('_app/immutable', '_app/next').replace(/version: "/, '$&2'),
    );
  }
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect(page.getByText('A new version of Sluice is ready')).toBeVisible();
  expect(await page.evaluate(() => caches.keys())).toHaveLength(2);
  await openSample(new App(page));
  stop();
});

test('a file that the system hands to the installed app is opened', async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'launchQueue', {
      value: { setConsumer: (consumer) => (window.launch = consumer) },
    }),
  );
  await page.goto('./');
  await page.waitForFunction(() => window.launch);
  const text = '<pipeline><transform><name>Handed over</name><type>Dummy</type></transform></pipeline>';
  await page.evaluate(
    (text) => window.launch({ files: [{ name: 'a.hpl', getFile: async () => new File([text], 'a.hpl') }] }),
    text,
  );
  await expect(new App(page).node('Handed over')).toBeVisible();
});
