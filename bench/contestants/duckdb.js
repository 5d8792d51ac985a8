// DuckDB-Wasm in a tab, as its own loader picks it: one thread. The time is the query's alone.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sirv from 'sirv';
import { ROOT } from '../../scripts/prepare.js';
import { serve } from './browser.js';

const DIST = join(ROOT, 'node_modules/@duckdb/duckdb-wasm/dist');
const STATEMENTS = readFileSync(new URL('workloads.sql', import.meta.url), 'utf8').split(';');

export class DuckTab {
  /** It reads from its own memory and writes to OPFS. Writing to its memory would take it several times as long. */
  static async open(
    /** @type {import('@playwright/test').BrowserContext} */ browser,
    /** @type {import('../arena.js').Arena} */ { folder, project },
  ) {
    const site = join(folder, 'duckdb');
    await build({
      entryPoints: [join(DIST, 'duckdb-browser.mjs')],
      bundle: true,
      format: 'esm',
      outfile: join(site, 'duckdb.js'),
    });
    const [script, library, data] = [site, DIST, project].map((path) => sirv(path, { dev: true }));
    const server = await serve((request, response) =>
      script(request, response, () =>
        library(request, response, () =>
          data(request, response, () => response.writeHead(200, { 'Content-Type': 'text/html' }).end()),
        ),
      ),
    );
    const page = await browser.newPage();
    await page.goto(`http://localhost:${server.address().port}/`);
    const views = STATEMENTS.filter((statement) => statement.includes('CREATE VIEW'));
    return new DuckTab(page, await page.evaluateHandle(startDuck, views));
  }

  /** @param {import('@playwright/test').Page} page @param {import('@playwright/test').JSHandle} duck */
  constructor(page, duck) {
    this.page = page;
    this.duck = duck;
  }

  /** Nothing for a workload that has no SQL. @param {string} workload */
  async run(workload) {
    const output = `${workload}.csv`;
    const query = STATEMENTS.find((statement) => statement.endsWith(`TO '${output}'`));
    if (!query) return undefined;
    await this.page.bringToFront();
    return this.duck.evaluate(timeQuery, { query, output });
  }
}

/** Runs in the page. @param {string[]} views */
async function startDuck(views) {
  const duckdb = await import('/duckdb.js');
  const database = new duckdb.AsyncDuckDB(
    new duckdb.VoidLogger(),
    new Worker('/duckdb-browser-eh.worker.js'),
  );
  await database.instantiate(`${location.origin}/duckdb-eh.wasm`);
  for (const name of ['orders.csv', 'customers.csv'])
    await database.registerFileBuffer(name, new Uint8Array(await (await fetch(name)).arrayBuffer()));
  const connection = await database.connect();
  for (const view of views) await connection.query(view);
  return { duckdb, database, connection };
}

/** Runs in the page. @returns {Promise<import('./command.js').Measure>} */
async function timeQuery({ duckdb, database, connection }, { query, output }) {
  const storage = await navigator.storage.getDirectory();
  const file = await storage.getFileHandle(output, { create: true });
  await database.registerFileHandle(output, file, duckdb.DuckDBDataProtocol.BROWSER_FSACCESS, true);
  const start = performance.now();
  await connection.query(`${query} (USE_TMP_FILE false)`);
  const seconds = (performance.now() - start) / 1000;
  await database.dropFile(output);
  const digest = new Uint8Array(
    await crypto.subtle.digest('SHA-256', await (await file.getFile()).arrayBuffer()),
  );
  await storage.removeEntry(output);
  return {
    seconds,
    hash: Array.from(digest.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join(''),
  };
}
