// The Chromium that the contestants in a browser share.
import { chromium } from '@playwright/test';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { launchOptions } from '../../scripts/chromium.js';

const SAMPLE_EVERY_MS = 250;

/** With a profile on disk, as a user has. Playwright's own keeps files in the browser's memory. */
export function openBrowser(/** @type {import('../arena.js').Arena} */ { folder }) {
  return chromium.launchPersistentContext(join(folder, 'profile'), {
    ...launchOptions(),
    downloadsPath: join(folder, 'downloads'),
    viewport: { width: 1280, height: 720 },
    timezoneId: 'UTC',
  });
}

/** Listens on a free port of loopback. @param {import('node:http').RequestListener} [listener] */
export async function serve(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  return server;
}

/**
 * Watches the browser's memory until the function that it returns is called. Only Linux tells it.
 * `tab` is the true peak of the largest page's process, workers included, since it started. `browser` is the
 * highest sampled sum over all of Chromium's processes, with shared pages counted once.
 * @param {import('@playwright/test').BrowserContext} browser
 * @returns {Promise<() => { tab: number, browser: number }>}
 */
export async function watchMemory(browser) {
  const session = await browser.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const total = () => processInfo.reduce((sum, { id }) => sum + bytesOf(id, 'smaps_rollup', 'Pss'), 0);
  const pages = processInfo.filter(({ type }) => type === 'renderer');
  const peaks = { tab: 0, browser: 0 };
  // Chromium resets a page's peak now and then, so that is sampled too.
  const sample = () => {
    peaks.tab = Math.max(peaks.tab, ...pages.map(({ id }) => bytesOf(id, 'status', 'VmHWM')));
    peaks.browser = Math.max(peaks.browser, total());
  };
  const timer = setInterval(sample, SAMPLE_EVERY_MS);
  return () => {
    clearInterval(timer);
    sample();
    return peaks;
  };
}

/** @param {number} processId @param {string} file @param {string} figure */
function bytesOf(processId, file, figure) {
  try {
    const text = readFileSync(`/proc/${processId}/${file}`, 'utf8');
    return 1024 * Number(new RegExp(`^${figure}:\\s*(\\d+)`, 'm').exec(text)[1]);
  } catch {
    return 0;
  }
}
