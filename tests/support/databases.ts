// A new, empty database for a test. The real servers are there under `node scripts/database-servers.js npm test`.
import { OwnedDatabases } from '$lib/engine/database/access';
import { DatabaseDesk } from '$lib/engine/database/desk';
import { Gate } from '$lib/engine/gate';
import { Variables } from '$lib/engine/variables';
import { readConnection } from '$lib/formats/sql/connection';
import { connectTo } from '$lib/formats/sql/database';
import { splitStatements } from '$lib/formats/sql/statements';
import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { LOGIN } from '../../scripts/database-servers.js';
import { ROOT } from '../../scripts/prepare.js';
import { createThreadHost } from '../../src/node/thread-host';
import { folderWith } from './engine';

const PORTS = {
  postgres: process.env.SLUICE_TEST_POSTGRES_PORT,
  mariadb: process.env.SLUICE_TEST_MARIADB_PORT,
};
export const SERVERS = Object.keys(PORTS).filter((engine) => PORTS[engine]);
export const ENGINES = ['sqlite', 'duckdb', 'pglite', ...SERVERS];
/** For tests of PostgreSQL's own SQL. */
export const POSTGRES = PORTS.postgres ? 'postgres' : 'pglite';

const USUAL = { SUPPORTS_BOOLEAN_DATA_TYPE: 'Y', SUPPORTS_TIMESTAMP_DATA_TYPE: 'Y' };

export function connectionTo(engine, databaseName, attributes = {}, more = {}) {
  const server = {
    hostname: '127.0.0.1',
    port: PORTS[engine],
    username: LOGIN.user,
    password: LOGIN.password,
  };
  const [type, own] = {
    postgres: ['POSTGRESQL', server],
    mariadb: ['MARIADB', server],
    pglite: ['POSTGRESQL', { manualUrl: `jdbc:pglite:${databaseName}` }],
    sqlite: ['SQLITE', {}],
    duckdb: ['DuckDB', {}],
  }[engine];
  const rdbms = { pluginId: type, databaseName, ...own, attributes: { ...USUAL, ...attributes }, ...more };
  return { name: 'db', rdbms: { [type]: rdbms } };
}

/** Closed when the test ends. */
export function openDatabase(stored, currentFolder = '/') {
  const desk = new DatabaseDesk(createThreadHost({ currentFolder }));
  onTestFinished(() => desk.close());
  return connectTo(new OwnedDatabases(new Gate(), desk.answer), readConnection(stored, new Variables()));
}

/** Making one takes seconds, and copying it does not. */
export async function emptyPglite() {
  const folder = `${ROOT}/dist/empty.pglite`;
  if (existsSync(folder)) return folder;
  const own = `${folder}.${crypto.randomUUID()}`;
  const connection = readConnection(connectionTo('pglite', own), new Variables());
  await (await createThreadHost({ currentFolder: '/' }).connect(connection)).close();
  try {
    renameSync(own, folder);
  } catch {
    // Another test file was first.
    rmSync(own, { recursive: true });
  }
  return folder;
}

/**
 * Gives `folder`, a project with the connection `db`, to pass to `runFlow`. `script` runs first. `rows(sql)` gives
 * the rows of a query.
 */
export async function testDatabase(engine, script = '', { attributes, files } = {}) {
  const name = `test_${crypto.randomUUID().slice(0, 8)}`;
  if (PORTS[engine]) {
    const server = await openDatabase(connectionTo(engine, engine === 'postgres' ? 'postgres' : ''));
    await server.execute(`CREATE DATABASE ${name}`);
    await server.close();
  }
  const stored = connectionTo(engine, PORTS[engine] ? name : `data.${engine}`, attributes);
  const folder = folderWith({ 'metadata/rdbms/db.json': stored, ...files });
  if (engine === 'pglite') cpSync(await emptyPglite(), `${folder}/data.pglite`, { recursive: true });
  const database = await openDatabase(stored, folder);
  const run = async (statements) => {
    for (const sql of splitStatements(statements, database.product)) await database.execute(sql);
  };
  await run(script);
  return { folder, name, stored, database, run, rows: async (sql) => (await database.select(sql)).rows() };
}
