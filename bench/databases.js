// Times rows into and out of a PostgreSQL on loopback, beside the Hop that HOP_RUN names.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { LOGIN, startPostgres } from '../scripts/database-servers.js';
import { ensureBuilt, fail } from '../scripts/prepare.js';
import { makeArena } from './arena.js';
import { comparisonOf, PROGRAMS, runCommand } from './contestants/command.js';
import { asSeconds, printTable, readFlags } from './figures.js';

const { rows, upserts, rounds, contestants } = readFlags({
  rows: 1_000_000,
  upserts: 100_000,
  rounds: 3,
  contestants: Object.keys(PROGRAMS),
});

const EMPTY_TABLE = `DROP TABLE IF EXISTS orders;
  CREATE TABLE orders (id BIGINT PRIMARY KEY, customer TEXT, country TEXT, day TIMESTAMP, quantity BIGINT,
    price DOUBLE PRECISION, note TEXT)`;
/** Leaves a third of the rows to insert, a third to update, and a third as they should be. */
const SPOIL_TABLE = `DELETE FROM orders WHERE id % 3 = 0; UPDATE orders SET quantity = 0 WHERE id % 3 = 1`;
const TABLE_HASH = `SELECT md5(string_agg(md5(orders::text), '' ORDER BY id)) AS hash FROM orders`;

await ensureBuilt('node');
const { port, stop } = await startPostgres({ isDurable: true });
process.on('exit', stop);
const client = new pg.Client({ host: '127.0.0.1', port, database: 'postgres', ...LOGIN });
await client.connect();

/** @param {number} size */
function connectedArena(size) {
  const arena = makeArena(size);
  const POSTGRESQL = {
    pluginId: 'POSTGRESQL',
    accessType: 0,
    hostname: '127.0.0.1',
    port: String(port),
    databaseName: 'postgres',
    username: LOGIN.user,
    password: LOGIN.password,
    attributes: { SUPPORTS_TIMESTAMP_DATA_TYPE: 'Y' },
  };
  const folder = join(arena.project, 'metadata/rdbms');
  mkdirSync(folder);
  writeFileSync(join(folder, 'db.json'), JSON.stringify({ name: 'db', rdbms: { POSTGRESQL } }));
  return arena;
}

const [large, small] = [rows, upserts].map(connectedArena);
const WORKLOADS = {
  'write-table': { arena: large, prepare: () => client.query(EMPTY_TABLE) },
  'read-table': { arena: large, prepare: () => client.query('VACUUM ANALYZE orders') },
  'insert-update': {
    arena: small,
    async prepare() {
      await client.query(EMPTY_TABLE);
      await runCommand(small, PROGRAMS.sluice, 'local', 'write-table');
      await client.query(SPOIL_TABLE);
      await client.query('VACUUM ANALYZE orders');
    },
  },
};

const measures = [];
for (let round = 0; round < rounds; round++)
  for (const flag of contestants)
    for (const [workload, { arena, prepare }] of Object.entries(WORKLOADS)) {
      await prepare();
      await client.query('CHECKPOINT');
      const measure = await runCommand(arena, PROGRAMS[flag], 'local', workload);
      const hash = measure.hash ?? (await client.query(TABLE_HASH)).rows[0].hash;
      console.error(`${workload}, ${flag}: ${asSeconds(measure.seconds)}`);
      measures.push({ flag, workload, ...measure, hash });
      if (!hash || hash !== measures.find((one) => one.workload === workload).hash)
        fail(`The rows of ${workload} differ for ${flag}.`);
    }
await client.end();

const [many, few] = [rows, upserts].map((count) => count.toLocaleString('en-US'));
printTable(
  `The whole process, on ${many} rows (insert-update: ${few}): medians of ${rounds}. All gave the same rows.`,
  Object.keys(WORKLOADS).map((workload) => comparisonOf(measures, workload)),
);
