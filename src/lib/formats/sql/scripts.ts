// SQL that users write, of one statement or many.
import type { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { DatabaseError, isEmbedded, type Product } from '$lib/engine/database/link';
import type { Database } from './database';
import { countPlaceholders, splitStatements, verbOf } from './statements';
import { columnsOf } from './values';

/** Rows, by the kind of statement. */
export type ScriptCounts = Record<'update' | 'insert' | 'delete' | 'read', number>;

export interface Script {
  readonly sql: string;
  /** Hop's "as one statement". */
  readonly isWhole?: boolean;
  /** One row. A statement with as many placeholders gets all of it; otherwise they share it out in order. */
  readonly parameters?: Batch;
}

export async function runScript(
  database: Database,
  { sql, isWhole, parameters }: Script,
): Promise<ScriptCounts> {
  const { product } = database;
  const takesSeveral = product === 'mysql' || product === 'sqlserver';
  const statements =
    isWhole && takesSeveral ? [sql].filter((all) => all.trim()) : splitStatements(sql, product);
  const shares = parameters && shareOut(parameters, statements, product);
  const counts = { update: 0, insert: 0, delete: 0, read: 0 };
  let hasBegun = false;
  const runAll = async (): Promise<ScriptCounts> => {
    try {
      for (const [index, statement] of statements.entries()) {
        const verb = verbOf(statement, product);
        const { count, rows } = await database.execute(statement, shares?.[index]).catch((error) => {
          throw statements.length > 1 ? placed(error, index, statement) : error;
        });
        if (verb === 'update' || verb === 'insert' || verb === 'delete') counts[verb] += count;
        else if (rows && !isWhole) counts.read += count;
        if (/^(begin|start|commit|end)$/.test(verb) || /^rollback(?!.*\bto\b)/is.test(statement))
          hasBegun = verb === 'begin' || verb === 'start';
      }
      return counts;
    } finally {
      // Others share the link, and must not find themselves in this script's transaction.
      if (hasBegun && isEmbedded(database)) await database.execute('ROLLBACK').catch(() => {});
    }
  };
  if (statements.length < 2) return runAll();
  // PostgreSQL does all or nothing of what it is sent in one piece.
  return isWhole && database.isPostgres ? database.transaction(runAll) : database.exclusively(runAll);
}

function placed(error: unknown, index: number, statement: string): unknown {
  if (!(error instanceof DatabaseError)) return error;
  // Its later words may be a password.
  const start = /^\w+(\s+\w+){0,2}/.exec(statement)?.[0].replace(/\s+/g, ' ') ?? '';
  return new DatabaseError(`Statement ${index + 1} (${start}…) failed: ${error.message}`, error.isLost);
}

function shareOut(parameters: Batch, statements: readonly string[], product: Product): Batch[] {
  const given = parameters.fields.length;
  const wanted = statements.map((statement) => countPlaceholders(statement, product));
  const total = wanted.reduce((sum, count) => sum + count, 0);
  if (total !== given && (total === 0 || wanted.some((count) => count > 0 && count !== given)))
    throw new UserError(`The SQL has ${total} question marks, but ${given} values are given for them.`);
  let next = 0;
  return wanted.map((length) =>
    columnsOf(
      parameters,
      Array.from({ length }, () => next++ % given),
    ),
  );
}

/** A string literal, for SQL that a user has asked to be put together as text. */
export function textLiteral(text: string, product: Product): string {
  const doubled = text.replaceAll("'", "''");
  if (product === 'sqlserver') return `N'${doubled}'`;
  if (!text.includes('\\') || product === 'sqlite' || product === 'duckdb') return `'${doubled}'`;
  // Whether a backslash escapes depends on a server's settings, except in this form of PostgreSQL's.
  return `${product === 'mysql' ? '' : 'E'}'${doubled.replaceAll('\\', '\\\\')}'`;
}
