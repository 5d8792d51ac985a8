// Tests that start servers of their own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, test as base, expect } from './app';

/** Refused and cut requests show in the console, so only errors of the page itself fail these tests. */
export const test = base.extend({
  app: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()),
    );
    await page.goto('./');
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await use(new App(page));
    expect(errors).toEqual([]);
  },
  // eslint-disable-next-line no-empty-pattern
  launch: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'sluice-e2e-'));
    const children = [];
    await use(async (command, ...args) => {
      const own = command === 'hop-server' ? ['--data', join(folder, `${children.length}`)] : [];
      const child = spawn(process.execPath, [`bin/${command}.js`, ...args, ...own], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      children.push(child);
      const port = await new Promise((listening, fail) => {
        child.stdout.on(
          'data',
          (text) => /localhost:\d/.test(text) && listening(/localhost:(\d+)/.exec(text)[1]),
        );
        child.on('exit', () => fail(new Error(`${command} did not start`)));
      });
      return { port, folder };
    });
    await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
    rmSync(folder, { recursive: true });
  },
});
