// The built app in a tab, driven as a person drives it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ensureBuilt, ROOT } from '../../scripts/prepare.js';
import { hashOf } from '../figures.js';
import { serve } from './browser.js';

const PATIENCE_MS = 600_000;

export class AppTab {
  /** Imports the arena's project, data and all, into the browser's storage. */
  static async open(
    /** @type {import('@playwright/test').BrowserContext} */ browser,
    /** @type {import('../arena.js').Arena} */ { project },
  ) {
    const tab = new AppTab(await browser.newPage());
    const { page } = tab;
    await page.goto(await serveApp());
    await page.getByRole('heading', { level: 1 }).waitFor();
    const chooser = page.waitForEvent('filechooser');
    await page.keyboard.press('Control+k');
    await page.getByRole('dialog').getByRole('combobox').fill('Import a folder');
    await page.getByRole('option', { name: 'Import a folder' }).click();
    await (await chooser).setFiles(project);
    await tab.file('orders.csv').waitFor({ timeout: PATIENCE_MS });
    return tab;
  }

  /** @param {import('@playwright/test').Page} page */
  constructor(page) {
    this.page = page;
  }

  /** @param {string} configuration @param {string} workload @returns {Promise<import('./command.js').Measure>} */
  async run(configuration, workload) {
    const seconds = await this.time(configuration, `${workload}.hpl`);
    return { seconds, hash: workload === 'startup' ? undefined : await this.take(`${workload}.csv`, hashOf) };
  }

  /**
   * Seconds from the click on Launch until the page says Finished.
   * @param {string} configuration @param {string} name @param {Record<string, string>} parameters Those that the file has are set.
   */
  async time(configuration, name, parameters = { DATA: '/project' }) {
    const { page } = this;
    await page.bringToFront();
    await this.file(name).click();
    await page.waitForFunction((name) => document.title.startsWith(name), name);
    await this.button('Run', page.getByRole('toolbar', { name: 'Toolbar' })).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Run configuration').selectOption(configuration);
    for (const [parameter, value] of Object.entries(parameters))
      for (const box of await dialog.getByLabel(`Value of ${parameter}`).all()) await box.fill(value);
    const stopwatch = await page.evaluateHandle(startStopwatch);
    await this.button('Launch').click();
    const { status, seconds } = await stopwatch.evaluate(({ stopped }) => stopped);
    if (status !== 'Finished')
      throw new Error(`${name}: ${await page.getByRole('alert').first().innerText()}`);
    return seconds;
  }

  /**
   * Downloads a file for `inspect`, and deletes it so that the next run must write it again.
   * @template T @param {string} name @param {(path: string) => Promise<T>} inspect
   */
  async take(name, inspect) {
    const { page } = this;
    await this.file(name).hover();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      this.button(`Download ${name}`).click(),
    ]);
    const found = await inspect(await download.path());
    await download.delete();
    await this.file(name).click({ button: 'right' });
    await page.getByRole('menu').getByText('Delete', { exact: true }).click();
    await this.button('Delete', page.getByRole('dialog')).click();
    await this.file(name).waitFor({ state: 'detached' });
    return found;
  }

  /** @param {string} name */
  file(name) {
    return this.button(name, this.page.getByRole('complementary', { name: 'Files' }));
  }

  /** @param {string} name */
  button(name, within = this.page) {
    return within.getByRole('button', { name, exact: true });
  }
}

/** Runs in the page, because Playwright's own polling would take time from the run. */
function startStopwatch() {
  const statusNow = () => document.querySelector('[aria-label="Run status"]')?.textContent;
  const stopped = new Promise((stop) => {
    let [clicked, hasBegun] = [0, false];
    addEventListener('click', (event) => (clicked = event.timeStamp), { capture: true, once: true });
    new MutationObserver((_, observer) => {
      const status = statusNow();
      const hasEnded = ['Finished', 'Failed', 'Stopped'].includes(status);
      hasBegun ||= !hasEnded;
      if (!hasBegun || !hasEnded) return;
      observer.disconnect();
      stop({ status, seconds: (performance.now() - clicked) / 1000 });
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  return { stopped };
}

/** On a free port, so that it can run beside the user's own Sluice. */
async function serveApp() {
  await ensureBuilt('app');
  const probe = await serve();
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  const server = spawn(process.execPath, [join(ROOT, 'bin/hop-gui.js'), '--port', port], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => server.kill());
  await once(server.stdout, 'data');
  return `http://localhost:${port}/`;
}
