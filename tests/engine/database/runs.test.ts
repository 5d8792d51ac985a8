import * as a from '$lib/actions/declarations';
import * as t from '$lib/transforms/declarations';
import { describe, expect, test, vi } from 'vitest';
import { ENGINES, testDatabase } from '../../support/databases';
import { runFlow, startFlow } from '../../support/engine';
import { pipelineOf, workflowOf } from '../../support/flows';

const connection = 'db';
const TRANSACTIONAL = { engineRunConfiguration: { Local: { transactional: true } } };
const SLOW = {
  postgres: 'SELECT pg_sleep(600)',
  mariadb: 'SELECT SLEEP(600)',
  usual: 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i % 9 + 1 FROM n) SELECT COUNT(*) FROM n',
};
const copying = (table) =>
  pipelineOf(
    {
      numbers: [t.rowGenerator, { limit: '500' }],
      id: [t.sequence, { field: 'id' }],
      first: [t.tableOutput, { connection, table: 't', commit: '7' }, { copies: '2' }],
      check: [
        t.databaseLookup,
        { connection, table: 't', keys: [{ column: 'id', field: 'id' }], dropsUnmatched: true },
      ],
      second: [t.tableOutput, { connection, table, commit: '1000' }],
    },
    ['numbers > id > first > check > second'],
  );

describe.each(ENGINES)('%s', (engine) => {
  const open = () =>
    testDatabase(
      engine,
      'CREATE TABLE t (id INTEGER); CREATE TABLE u (id INTEGER); CREATE TABLE few (id INTEGER CHECK (id < 400))',
      {
        files: {
          'metadata/pipeline-run-configuration/whole.json': TRANSACTIONAL,
          'metadata/workflow-run-configuration/whole.json': TRANSACTIONAL,
          'good.hpl': copying('u'),
        },
      },
    );
  const COUNTS = 'SELECT (SELECT COUNT(*) FROM t), (SELECT COUNT(*) FROM u)';

  test('transforms that share a database neither lock up nor lose writes', async () => {
    const { folder, rows } = await open();
    const runs = await Promise.all([1, 2].map(() => runFlow(copying('u'), { folder, batchRows: 10 })));
    expect(runs.map(({ failure }) => failure)).toEqual([undefined, undefined]);
    expect(await rows(COUNTS)).toEqual([[1000n, 1000n]]);
  });

  test('a transactional run commits all or nothing', async () => {
    const { folder, rows } = await open();
    const options = { folder, runConfiguration: 'whole' };
    expect((await runFlow(copying('few'), options)).status).toBe('Failed');
    const ending = (last) =>
      workflowOf(
        {
          Start: [a.start],
          empty: [a.truncateTables, { connection, tables: [{ table: 'u' }] }],
          copy: [a.pipelineAction, { file: 'good.hpl' }],
          last,
        },
        ['Start > empty', 'empty ok copy', 'copy ok last'],
      );
    expect(await rows(COUNTS)).toEqual([[0n, 0n]]);
    expect((await runFlow(ending([a.success]), options)).status).toBe('Finished');
    expect((await runFlow(ending([a.sql, { connection, sql: 'bad' }]), options)).status).toBe('Failed');
    expect(await rows(COUNTS)).toEqual([[500n, 500n]]);
  });

  test('a script runs before any transform starts', async () => {
    const { folder } = await open();
    const run = await runFlow(
      pipelineOf(
        {
          read: [t.tableInput, { connection, sql: 'SELECT n FROM made' }],
          sum: [t.selectValues, { select: [{ name: 'n' }] }],
          make: [
            t.execSql,
            { connection, sql: 'CREATE TABLE made (n INTEGER); INSERT INTO made VALUES (4)' },
          ],
          made: [t.dummy],
        },
        ['read > sum', 'make > made'],
      ),
      { folder },
    );
    expect(run.rows('sum')).toEqual([[4n]]);
  });

  test('a stop ends a statement, and rolls back', async () => {
    const { folder, rows } = await open();
    const sql = `INSERT INTO t VALUES (1); ${SLOW[engine] ?? SLOW.usual}`;
    const workflow = workflowOf({ Start: [a.start], slow: [a.sql, { connection, sql }] }, ['Start > slow']);
    const running = startFlow(workflow, { folder, runConfiguration: 'whole' });
    await vi.waitUntil(() => running.log().join().includes('Starting action [slow]'), 10_000);
    await new Promise((resolve) => setTimeout(resolve, 300));
    running.stop();
    expect((await running.finished).status).toBe('Stopped');
    expect(await rows(COUNTS)).toEqual([[0n, 0n]]);
  });
});
