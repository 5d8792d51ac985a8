// Runs SQL that the user has typed or approved.
import type { Batch } from '$lib/data/batch';
import { unpack } from '$lib/data/packing';
import { returnedFields, conform } from '$lib/formats/sql/values';
import { splitStatements, verbOf } from '$lib/formats/sql/statements';
import type { DatabaseScope } from '../surroundings';
import { reach } from './access';
import { askStatements } from './asking';
import { standingOf } from './standing';

export interface ScriptOutcome {
  readonly statements: number;
  /** How many of them ran well. */
  readonly done: number;
  /** The rows that INSERT, UPDATE, DELETE and MERGE matched, where there were such statements. */
  readonly changed?: number;
  /** Of the last statement that gave any. */
  readonly rows?: Batch;
  readonly hasMoreRows: boolean;
  readonly failure?: string;
}

const CHANGES_ROWS = /^(insert|update|delete|merge|replace)$/;

/** On one link, up to the first statement that fails. A transaction that it leaves open is rolled back. */
export async function runUserScript(
  scope: DatabaseScope,
  name: string,
  script: string,
  mostRows: number,
  signal: AbortSignal,
): Promise<ScriptOutcome> {
  const { project } = scope;
  const { product, connection } = await reach(scope, name, { isAsked: true, signal });
  const statements = splitStatements(script, product).map((sql) => ({ sql, limit: mostRows + 1 }));
  const verbs = statements.map(({ sql }) => verbOf(sql, product));
  try {
    const results = await askStatements(scope, await standingOf(scope, name), statements, signal);
    const failure = results.at(-1)?.failure?.message;
    const changes = results.filter((result, index) => !result.failure && CHANGES_ROWS.test(verbs[index]));
    const packed = results.findLast((result) => result.rows)?.rows;
    const rows = packed && conform(unpack(packed), returnedFields(packed.shape.fields, connection.habits));
    return {
      statements: statements.length,
      done: results.length - (failure === undefined ? 0 : 1),
      changed: changes.length > 0 ? changes.reduce((sum, { count = 0 }) => sum + count, 0) : undefined,
      rows: rows?.slice(0, Math.min(rows.length, mostRows)),
      hasMoreRows: !!rows && rows.length > mostRows,
      failure,
    };
  } finally {
    if (verbs.some((verb) => verb !== 'select') || /\binto\b/i.test(script)) project.databases.refresh();
  }
}
