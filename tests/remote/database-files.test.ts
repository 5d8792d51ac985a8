// Embedded databases go to Sluice's server with a run, and come back.
import { execSql } from '$lib/transforms/declarations';
import { copyFileSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDatabase, testDatabase } from '../support/databases';
import { folderWith } from '../support/engine';
import { pipelineOf } from '../support/flows';
import { command, remoteMetadata, startServer } from '../support/server';

const ADD = 'CREATE TABLE IF NOT EXISTS t (id INTEGER); INSERT INTO t VALUES (2)';
const adding = pipelineOf({ add: [execSql, { connection: 'db', sql: ADD }] });
const idsIn = async (stored, folder) =>
  (await (await openDatabase(stored, folder)).select('SELECT id FROM t ORDER BY id')).rows().flat();

test.each([
  ['sqlite', 'PRAGMA journal_mode = WAL;', '-wal'],
  ['duckdb', '', '.wal'],
])('%s travels with what a killed process left in its log', async (engine, prelude, log) => {
  const { port } = await startServer();
  const live = await testDatabase(engine, `${prelude} CREATE TABLE t (id INTEGER); INSERT INTO t VALUES (1)`);
  const folder = folderWith({
    ...remoteMetadata(port),
    'metadata/rdbms/db.json': live.stored,
    'add.hpl': adding,
  });
  for (const name of [`data.${engine}`, `data.${engine}${log}`])
    copyFileSync(`${live.folder}/${name}`, `${folder}/${name}`);
  expect(await command('hop-run', folder, ['-f', 'add.hpl', '-r', 'far'])).toMatchObject({ code: 0 });
  expect(existsSync(`${folder}/data.${engine}${log}`)).toBe(false);
  expect(await idsIn(live.stored, folder)).toEqual([1n, 2n]);
});
