// The two ends of a list of statements: running it on a session, and a session that sends each call as one.
import type { Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import { ONCE } from '$lib/engine/database/line';
import { DatabaseError, type Outcome, type RunOptions } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import { MOST_ROWS, type Statement, type StatementResult } from './messages/database';

export type AskStatements = (statements: readonly Statement[]) => Promise<readonly StatementResult[]>;

/** In order, with no one else's in between, up to the first that fails. */
export async function runStatements(
  session: Session,
  statements: readonly Statement[],
): Promise<StatementResult[]> {
  const results: StatementResult[] = [];
  await session.begin(false);
  for (const statement of statements) {
    const result = await runStatement(session, statement).catch((error): StatementResult => {
      if (!(error instanceof DatabaseError)) throw error;
      return { failure: { message: error.message } };
    });
    results.push(result);
    if (result.failure) break;
  }
  await session.end(true);
  return results;
}

async function runStatement(
  session: Session,
  { sql, describes, parameters = ONCE, limit = Infinity }: Statement,
): Promise<StatementResult> {
  if (describes) return { fields: await session.describe(sql, describes) };
  const most = Math.min(limit > 0 ? limit : Infinity, MOST_ROWS + 1);
  const { counts, rows, failures } = await session.run(sql, parameters, { limit: most });
  if (failures.length > 0) return { failure: { message: failures[0].message, column: failures[0].column } };
  if (rows && unpack(rows).length > MOST_ROWS)
    throw new DatabaseError(`It gives more than the ${MOST_ROWS} rows that can be read outside a run.`);
  return { count: counts[0], rows };
}

/** For planning and browsing. It holds no link between calls, and so offers no transactions. */
export class OneOffSession implements Session {
  private unread: PackedBatch | undefined;

  constructor(private readonly ask: AskStatements) {}

  async describe(sql: string, describes: readonly Field[]): Promise<readonly Field[]> {
    return (await this.succeed({ sql, describes })).fields!;
  }

  async run(sql: string, parameters: PackedBatch, { limit }: RunOptions): Promise<Outcome> {
    if (unpack(parameters).length !== 1) return refuse();
    const [{ count = 0, rows, failure }] = await this.ask([{ sql, parameters, limit }]);
    return { counts: [count], rows, failures: failure ? [{ ...failure, row: 0 }] : [] };
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    const { rows, count } = await this.succeed({ sql, parameters });
    this.unread = count ? rows : undefined;
    return rows?.shape.fields ?? [];
  }

  async read(): Promise<PackedBatch | undefined> {
    const { unread } = this;
    this.unread = undefined;
    return unread;
  }

  async finish(): Promise<void> {
    this.unread = undefined;
  }

  readonly insert = refuse;
  readonly begin = refuse;
  readonly end = refuse;
  readonly close = this.finish;

  private async succeed(statement: Statement): Promise<StatementResult> {
    const [result] = await this.ask([statement]);
    if (result.failure) throw new DatabaseError(result.failure.message);
    return result;
  }
}

async function refuse(): Promise<never> {
  throw new DatabaseError('Outside a run, a database takes only single statements.');
}
