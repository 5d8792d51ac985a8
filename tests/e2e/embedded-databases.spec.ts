import { strToU8, unzipSync, zipSync } from 'fflate';
import { App, expect, test } from './app';
import { pipeline } from './flows';
import { chooseFiles, projectMenu } from './project';
import { serve, served } from './static-server';

test.use({ timezoneId: 'Europe/Berlin' });

const ENGINES = {
  sqlite: { url: '${PROJECT_HOME}/shop.sqlite', binary: 'BLOB', decimal: 'DECIMAL_TEXT' },
  duckdb: { url: '${PROJECT_HOME}/shop.duckdb', binary: 'BLOB' },
  pglite: { url: '${PROJECT_HOME}/shop.pglite', binary: 'BYTEA' },
};
const MOMENT = 'yyyy/MM/dd HH:mm:ss.SSSSSSSSS';
const FIELDS = [
  { name: 'i', type: 'Integer', format: '0' },
  { name: 'd', type: 'BigNumber', format: '0.##########' },
  { name: 'n', type: 'Number', format: '0.#' },
  { name: 'p', type: 'Timestamp', format: MOMENT },
  { name: 'z', type: 'Timestamp', format: MOMENT },
  { name: 'b', type: 'Binary' },
  { name: 's', type: 'String' },
];
const ROWS = [
  '-9223372036854775807,,,,,,',
  '9223372036854775807,-1234567890123456789012345678.0123456789,0.1,2024/07/01 00:30:00.123456000,1969/03/31 03:30:00.000001000,a\\b,é😀',
];
const LONG = 2_000_000;
const FOR_EVER =
  'WITH RECURSIVE r (n) AS (SELECT CAST(? AS INTEGER) UNION ALL SELECT 1 - n FROM r) SELECT max(n) AS n FROM r';

function projectZip(engine) {
  const { url, binary, decimal = 'DECIMAL(38, 10)' } = ENGINES[engine];
  const connection = 'shop';
  const attributes = {
    SUPPORTS_TIMESTAMP_DATA_TYPE: 'Y',
    SQL_CONNECT: `CREATE TABLE IF NOT EXISTS t (i BIGINT, d ${decimal}, n DOUBLE PRECISION, p TIMESTAMP, z TIMESTAMPTZ, b ${binary}, s TEXT)`,
  };
  const query = (sql, more = {}) => ['TableInput', { connection, sql, ...more }];
  const lines = ROWS.map((row) => ({ items: row.split(',').map((text) => ({ text })) }));
  const insert = query('INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING i', {
    source: 'rows',
    isForEachRow: true,
  });
  const save = ['TextFileOutput', { path: 'out.csv', extension: '', lineEnd: 'UNIX', header: false }];
  const files = {
    'metadata/rdbms/shop.json': strToU8(
      JSON.stringify({
        name: connection,
        rdbms: { GENERIC: { manualUrl: `jdbc:${engine}:${url}`, attributes } },
      }),
    ),
    'write.hpl': pipeline(
      {
        rows: ['DataGrid', { fields: FIELDS, lines }],
        insert,
        long: [
          'RowGenerator',
          { limit: '1', fields: [{ name: 's', type: 'String', value: 'x'.repeat(LONG) }] },
        ],
        measure: query('INSERT INTO t (i) VALUES (length(CAST(? AS TEXT))) RETURNING i', { source: 'long' }),
      },
      ['rows > insert', 'long > measure'],
    ),
    'read.hpl': pipeline({ read: query('SELECT * FROM t ORDER BY i'), save }, ['read > save']),
    'hang.hpl': pipeline(
      {
        insert: query('INSERT INTO t (i) VALUES (7) RETURNING i'),
        // Its rows are sent before the statement ends, and so before it has committed.
        wait: ['BlockingTransform', { passesAll: true }],
        hang: query(FOR_EVER, { source: 'wait' }),
      },
      ['insert > wait > hang'],
    ),
  };
  return zipSync(files);
}

async function importZip(app, bytes) {
  const zip = { name: 'shop.zip', mimeType: '', buffer: Buffer.from(bytes) };
  await chooseFiles(app, () => app.button('Import a zip').click(), zip);
  // PostgreSQL's folder has a thousand files.
  await expect(app.file('write.hpl')).toBeVisible({ timeout: 60_000 });
}

async function run(app, name, status = 'Finished') {
  await app.file(`${name}.hpl`).click();
  await expect(app.page).toHaveTitle(new RegExp(`^${name}`));
  await app.launch();
  await expect(app.status).toHaveText(/Finished|Failed/, { timeout: 60_000 });
  await app.showTab('Logging');
  expect(await app.status.innerText(), await app.log.innerText()).toBe(status);
}

async function rowsRead(app) {
  await run(app, 'read');
  return (await app.stored('out.csv')).trimEnd().split('\n');
}

async function hang(app) {
  await app.file('hang.hpl').click();
  await expect(app.page).toHaveTitle(/^hang/);
  await app.launch();
  await app.showTab('Transform metrics');
  await expect.poll(async () => (await app.metrics('hang')).Read, { timeout: 30_000 }).toBe('1');
}

const databaseFolders = (page) =>
  page.evaluate(async () => {
    const shelf = await (await navigator.storage.getDirectory()).getDirectoryHandle('databases');
    const projects = await Array.fromAsync(shelf.values());
    return (await Promise.all(projects.map((project) => Array.fromAsync(project.keys())))).flat();
  });

test.describe('offline', () => {
  test.use({ serviceWorkers: 'allow' });

  for (const engine of Object.keys(ENGINES)) {
    test(`${engine} keeps its values across a stop, a killed tab and an export`, async ({ page }) => {
      // It starts its engine several times.
      test.slow();
      const { address, stop } = await serve('dist/app');
      const app = new App(page);
      await page.goto(address);
      await served(page);
      const isKept = () => page.evaluate(() => caches.has('sluice-engines'));
      expect(await isKept()).toBe(false);
      await importZip(app, projectZip(engine));
      await run(app, 'write');
      stop();

      await hang(app);
      await app.tool('Stop').click();
      await expect(app.status).toHaveText('Stopped');
      await hang(app);
      page.on('dialog', (dialog) => dialog.accept());
      await page.reload();
      const kept = [ROWS[0], '7,,,,,,', '7,,,,,,', `${LONG},,,,,,`, ROWS[1]];
      expect(await rowsRead(app)).toEqual(kept);

      const exported = await app.download(() => projectMenu(app, 'Export as zip'));
      await projectMenu(app, 'Delete the project');
      await app.confirm('Delete');
      await expect.poll(() => databaseFolders(page)).toEqual([]);

      if (engine !== 'pglite') return expect(unzipSync(exported.bytes)).toHaveProperty([`shop.${engine}`]);
      await importZip(app, exported.bytes);
      expect(await rowsRead(app)).toEqual(kept);
    });
  }
});
