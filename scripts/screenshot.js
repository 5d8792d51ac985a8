// Takes the README's picture from the built app.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { launchOptions } from './chromium.js';
import { ensureInstalled, ROOT } from './prepare.js';

const PORT = '8486';

await ensureInstalled();
const { chromium } = await import('@playwright/test');
const server = spawn(process.execPath, [join(ROOT, 'bin/hop-gui.js'), '--port', PORT], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
process.on('exit', () => server.kill());
await once(server.stdout, 'data');

const browser = await chromium.launch(launchOptions());
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.5 });
await page.goto(`http://localhost:${PORT}/`);
await page.getByRole('button', { name: 'Run the sample' }).click();
await page.getByRole('status', { name: 'Run status' }).getByText('Finished').waitFor();
await page.getByRole('group', { name: 'Amount', exact: true }).click();
await page.getByRole('tab', { name: 'Live data' }).click();
await page.getByRole('gridcell').first().waitFor();
await page.screenshot({ path: join(ROOT, 'docs/screenshot.png'), animations: 'disabled' });
await browser.close();
server.kill();
