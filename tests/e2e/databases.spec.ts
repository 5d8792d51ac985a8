// The steps on a real PostgreSQL run under `node scripts/database-servers.js npm test`.
import { strToU8, zipSync } from 'fflate';
import pg from 'pg';
import { LOGIN } from '../../scripts/database-servers.js';
import { expect } from './app';
import { expectAccessible } from './axe';
import { pipeline } from './flows';
import { chooseFiles } from './project';
import { test } from './servers';
import { serve, served } from './static-server';

const PORT = process.env.SLUICE_TEST_POSTGRES_PORT;
const DATABASE = `test_${crypto.randomUUID().slice(0, 8)}`;

const SALES = `customer,city,sold,amount
Zoë,Oslo,2024-01-05,10.25
O'Neil,Cork,2024-02-01,7.5
Zoë,Bergen,2024-03-09,3.75
Zoë,Bergen,2024-04-01,1.5
`;
const mapped = (...names) => names.map((name) => ({ column: name, field: name }));
const LOAD = pipeline(
  {
    sales: [
      'CSVInput',
      {
        path: '${PROJECT_HOME}/sales.csv',
        fields: [
          { name: 'customer', type: 'String', length: 20 },
          { name: 'city', type: 'String', length: 20 },
          { name: 'sold', type: 'Date', mask: 'yyyy-MM-dd' },
          { name: 'amount', type: 'BigNumber', mask: '0.##', length: 8, precision: 2 },
        ],
      },
    ],
    dimension: [
      'DimensionLookup',
      {
        connection: 'dwh',
        table: 'dim_customer',
        keys: mapped('customer'),
        values: mapped('city'),
        keyColumn: 'customer_key',
        dateField: 'sold',
      },
    ],
    facts: [
      'TableOutput',
      { connection: 'dwh', table: 'fact_sales', hasColumns: true, columns: mapped('customer_key', 'amount') },
    ],
  },
  ['sales > dimension > facts'],
);
const TOTALS = `SELECT customer, city, version::text, date_from::date::text, sum(amount)::text
FROM fact_sales JOIN dim_customer USING (customer_key) GROUP BY 1, 2, 3, 4 ORDER BY 1, 3`;
const TOTAL_ROWS = [
  ["O'Neil", 'Cork', '1', '1900-01-01', '7.50'],
  ['Zoë', 'Oslo', '1', '1900-01-01', '10.25'],
  ['Zoë', 'Bergen', '2', '2024-03-09', '5.25'],
];
const json = (value) => strToU8(JSON.stringify(value));

async function askPostgres(text, database = DATABASE) {
  const client = new pg.Client({ host: '127.0.0.1', port: Number(PORT), database, ...LOGIN });
  await client.connect();
  return (await client.query({ text, rowMode: 'array' }).finally(() => client.end())).rows;
}

async function importProject(app, files) {
  const zip = { name: 'shop.zip', mimeType: '', buffer: Buffer.from(zipSync(files)) };
  await chooseFiles(app, () => app.button('Import a zip').click(), zip);
  await openFile(app, Object.keys(files)[0]);
}

async function openFile(app, name) {
  await app.file(name).click();
  await expect(app.page).toHaveTitle(new RegExp(`^${name}`));
}

const label = (app, text) => app.button(text, app.page.getByRole('group', { name: 'Database connections' }));
const sqlBox = (app, name = 'SQL') => app.dialog.getByRole('textbox', { name, exact: true });
const expectRows = (app, rows) => expect.poll(() => app.gridRows()).toEqual(rows);
const cells = (app, name) => app.dialog.getByRole('row', { name }).locator('th, td');

async function explore(app, connection, look) {
  await app.button(`Explore ${connection}`).click();
  await look();
  await app.confirm('Dismiss');
}

async function runInConsole(app, sql) {
  await app.button('SQL', app.dialog).click();
  await expect(sqlBox(app, 'SQL console')).toBeFocused();
  await app.page.keyboard.press('Control+a');
  await app.page.keyboard.insertText(sql);
  await app.button('Run', app.dialog).click();
  // The first statement makes the database.
  await expect(app.dialog.getByRole('status', { name: 'Outcome' })).toContainText('ran in', {
    timeout: 60_000,
  });
}

/** In a transform's form. */
async function runRequiredSql(app, expected) {
  await app.button('SQL', app.dialog).click();
  await expect(sqlBox(app)).toContainText(expected);
  await app.confirm('Run');
}

async function loadWarehouse(app, logLine) {
  await app.edit('dimension', () => runRequiredSql(app, /CREATE TABLE "?dim_customer/));
  await app.edit('facts', () => runRequiredSql(app, /CREATE TABLE "?fact_sales/));
  await app.launch();
  await app.showTab('Logging');
  await expect(app.log).toContainText(logLine);
  await expect(app.status).toHaveText('Finished', { timeout: 60_000 });
  await explore(app, 'dwh', async () => {
    await runInConsole(app, TOTALS);
    await expectRows(app, TOTAL_ROWS);
  });
}

test.describe('a warehouse', () => {
  test.use({ serviceWorkers: 'allow' });

  test('is loaded offline on a stand-in, and then by the same files on PostgreSQL through a server', async ({
    app,
    page,
    context,
    launch,
  }) => {
    test.slow();
    const { address, stop } = await serve('dist/app');
    await page.goto(address);
    await served(page);
    await importProject(app, {
      'load.hpl': LOAD,
      'read.hpl': pipeline({ read: ['TableInput', { connection: 'dwh', sql: TOTALS }] }),
      'sales.csv': strToU8(SALES),
    });

    await test.step('offline, on the stand-in', async () => {
      await label(app, 'dwh: Not defined').click();
      await expect(app.field('Through a server')).toBeDisabled();
      await expect(app.field('Local stand-in')).toBeChecked();
      await app.confirm();
      // Its engine is fetched on first use.
      await explore(app, 'dwh', () => runInConsole(app, 'SELECT 1'));
      stop();
      await context.setOffline(true);
      await app.reload();
      await expect(label(app, 'dwh: Local stand-in')).toBeVisible();
      await loadWarehouse(app, "The connection 'dwh' is a local stand-in.");
    });
    if (!PORT) return;

    await test.step('through a server', async () => {
      await context.setOffline(false);
      await askPostgres(`CREATE DATABASE ${DATABASE}`, 'postgres');
      const { port } = await launch(
        'hop-server',
        'localhost',
        '8085',
        '--allow-origin',
        new URL(address).origin,
      );
      await label(app, 'dwh: Local stand-in').click();
      await app.button('Define the connection').click();
      await app.field('Host').fill('127.0.0.1');
      await app.field('Port').fill(PORT);
      await app.field('User').fill(LOGIN.user);
      await app.field('Database').fill(DATABASE);
      await app.field('Through a server').click();
      await expect(app.dialog).toContainText('New server');
      await app.field('Name').fill('office');
      await app.field('Port').fill(port);
      await app.field('Password').fill('cluster');
      await app.confirm();
      for (const [password, verdict] of [
        ['wrong', 'Password authentication failed'],
        [LOGIN.password, /Connected. It is PostgreSQL [\d.]+, through 'office'/],
      ] as const) {
        await app.field('Password').fill(password);
        await app.button('Test').click();
        await expect(app.dialog.getByRole('alert')).toContainText(verdict);
      }
      await app.confirm();
      await expect(label(app, 'dwh: Through office')).toBeVisible();
      await loadWarehouse(app, "The connection 'dwh' is the real database, through the server 'office'.");
      expect(await askPostgres(TOTALS)).toEqual(TOTAL_ROWS);
      expect(await app.stored('load.hpl')).toBe(Buffer.from(LOAD).toString());
    });

    const changedRows = TOTAL_ROWS.with(0, TOTAL_ROWS[0].with(1, 'Sligo'));
    await test.step('fields and a preview, through the server', async () => {
      await askPostgres("UPDATE dim_customer SET city = 'Sligo' WHERE city = 'Cork'");
      await openFile(app, 'read.hpl');
      await app.edit('read', async () => {
        await app.button('Get output fields').click();
        await expect(cells(app, 'city')).toHaveText(['city', 'String', '', '20', '']);
        await app.confirm('Close');
      });
      await app.nodeMenu('read', 'Preview output');
      await expect(app.dialog).toContainText("The run goes to the server 'office'.");
      await app.confirm('Quick Launch');
      await expectRows(app, changedRows);
      await app.confirm('Close');
    });

    await test.step('the stand-in takes the real tables', async () => {
      await label(app, 'dwh: Through office').click();
      await app.field('Local stand-in').check();
      await app.button('Copy real tables…').click();
      await app.field('All 2 tables').check();
      await app.confirm('Copy');
      await app.confirm();
      await askPostgres(`DROP DATABASE ${DATABASE} WITH (FORCE)`, 'postgres');
      await explore(app, 'dwh', async () => {
        await runInConsole(app, TOTALS);
        await expectRows(app, changedRows);
      });
    });
  });
});

test('a run offers a stand-in for a missing connection, and refuses to happen in two places', async ({
  app,
  page,
}) => {
  const query = (connection) => ['TableInput', { connection, sql: 'SELECT 1' }];
  await importProject(app, {
    'both.hpl': pipeline({ here: query('lost'), there: query('dwh') }),
    'metadata/rdbms/dwh.json': json({ name: 'dwh', rdbms: { POSTGRESQL: { hostname: 'localhost' } } }),
    'metadata/server/office.json': json({ name: 'office', hostname: 'localhost', port: '8085' }),
  });
  await label(app, 'dwh: Choose how to connect').click();
  await app.field('Through a server').check();
  await app.confirm();
  await app.launch();
  await expect(app.field('Local stand-in')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByText('A run happens in one place')).toBeVisible();
  await app.tool('Run').click();
  await expect(app.dialog.getByRole('alert')).toContainText('A run happens in one place');
  await expect(app.button('Launch')).toBeDisabled();
});

test('a SQLite connection is made, explored, queried with completion, and altered', async ({ app, page }) => {
  const { keyboard } = page;
  await app.newFlow();
  await app.add('Table input', 150, 150);
  await app.edit('Table input', async () => {
    await app.button('New connection').click();
    await expect(app.field('Type')).toBeVisible();
    await app.field('Name').fill('shop');
    await app.field('Type').selectOption('SQLite');
    await expect(app.field('File')).toHaveValue('${PROJECT_HOME}/shop.sqlite');
    await app.confirm();
    await expect(app.button('shop: Embedded', app.dialog)).toBeVisible();

    await app.button('Explore the database').click();
    await expect(app.dialog).toContainText('It has no tables yet.');
    await runInConsole(
      app,
      `CREATE TABLE bikes (id INTEGER PRIMARY KEY, model TEXT NOT NULL DEFAULT 'plain');
       CREATE TABLE stock (id INTEGER); INSERT INTO bikes VALUES (1, '<b>Ride</b>'); SELECT colour FROM bikes`,
    );
    await expect(app.dialog.getByRole('alert')).toContainText(/Statement 4 of 4 failed.*colour/);
    await app.button('bikes').click();
    await expectRows(app, [['1', '<b>Ride</b>']]);
    await app.button('Columns').click();
    await expect(cells(app, 'model')).toHaveText(['model', 'TEXT', 'String', 'Not null', "'plain'"]);
    await expectAccessible(page);
    await app.button('SQL', app.dialog).click();
    await expect(sqlBox(app, 'SQL console')).toBeFocused();
    await keyboard.press('Escape');

    await sqlBox(app).click();
    for (const [typed, name] of [
      ['SELECT * FROM bi', 'bikes'],
      [' b ORDER BY b.mo', 'model'],
    ]) {
      await keyboard.type(typed);
      await page.getByRole('option', { name }).click();
    }
    await expect(sqlBox(app)).toHaveText('SELECT * FROM bikes b ORDER BY b.model');
    await expect(app.button('2 output fields')).toBeVisible();
  });

  await keyboard.press('Escape');
  await app.add('Table output', 350, 150);
  await app.connect('Table input', 'Table output');
  await app.edit('Table output', async () => {
    await expect(app.field('Connection')).toHaveValue('shop');
    await app.suggest(app.field('Table'), 'stock');
    await runRequiredSql(app, /ALTER TABLE "?stock"? ADD.*model/);
    await app.button('SQL', app.dialog).click();
    await expect(app.dialog).toContainText('The table fits already');
    await app.confirm('Close');
  });
  await app.run({ name: 'copy' });
  await explore(app, 'shop', async () => {
    await app.button('stock').click();
    await expectRows(app, [['1', '<b>Ride</b>']]);
  });

  await keyboard.press('Escape');
  await app.add('Database lookup', 550, 150);
  await app.edit('Database lookup', async () => {
    await app.suggest(app.field('Table'), 'bikes');
    await app.button('Get columns').click();
    await expect(app.field('Column 2')).toHaveValue('model');
  });
});
