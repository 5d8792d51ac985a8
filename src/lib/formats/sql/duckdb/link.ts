// DuckDB, on whichever build the host has.
import { Batch } from '$lib/data/batch';
import { isTemporal, type Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import { DatabaseError, type InsertTarget, type Outcome, type RunOptions } from '$lib/engine/database/link';
import type { LocalLink } from '../embedded/remote-link';
import { insertSql } from '../link-parts';
import { packRows, resultFields } from '../result-rows';
import { duckColumn, sampledColumn, type DuckColumn } from './columns';
import type { Cell, DuckDriver, DuckResult } from './driver';
import { Execution, type Plan } from './execution';
import { parametersOf, type Parameter } from './parameters';
import { DuckSession } from './session';
import { Statement } from './statement';

/** All that a statement gives which returns no rows. */
const NO_ROWS = /^(Count|Success)$/;
const UNUSUAL_TIMESTAMPS =
  "SELECT DISTINCT lower(table_name), data_type FROM duckdb_columns() WHERE data_type IN ('TIMESTAMP WITH TIME ZONE', 'TIMESTAMP_NS')";

interface DescribedPlan extends Plan {
  /** Undefined where only running it can tell. */
  readonly columns: DuckColumn[] | undefined;
}

interface Cursor {
  readonly columns: DuckColumn[];
  readonly hasOwnTransaction?: boolean;
  ahead: Cell[][];
  rest?: DuckResult['next'];
}

export class DuckLink implements LocalLink {
  private readonly session: DuckSession;
  private cursor: Cursor | undefined;
  /** For each savepoint that was asked for, the session's count of changes then. */
  private readonly marks: number[] = [];

  constructor(private readonly driver: DuckDriver) {
    this.session = new DuckSession(driver);
  }

  async describe(sql: string, parameters: readonly Field[]): Promise<readonly Field[]> {
    const nulls = Batch.fromRows(parameters, [parameters.map(() => null)]);
    return resultFields((await this.plan(new Statement(sql), nulls)).columns ?? []);
  }

  async run(sql: string, parameters: PackedBatch, options: RunOptions): Promise<Outcome> {
    const [statement, batch] = [new Statement(sql), unpack(parameters)];
    if (await this.steersTransaction(statement))
      return { counts: new Array(batch.length).fill(0), failures: [] };
    const plan = await this.plan(statement, batch);
    const execution = new Execution(this.session, plan, batch.length, options);
    await execution.run();
    const { names, found, counts, failures } = execution;
    if (!plan.columns && (names.length === 0 || NO_ROWS.test(names.join()))) return { counts, failures };
    const rows = found.flat();
    return {
      counts: found.map(({ length }) => length),
      failures,
      rows: packRows(plan.columns ?? sampled(names, rows), rows),
    };
  }

  insert(target: InsertTarget, rows: PackedBatch, options: RunOptions): Promise<Outcome> {
    return this.run(insertSql(target, 'duckdb'), rows, options);
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    const { statement, columns, ...plan } = await this.plan(new Statement(sql), unpack(parameters));
    const values = plan.parameters.map(({ texts }) => texts[0]);
    if (statement.kind === 'query') {
      this.cursor = { columns: columns!, ahead: [], hasOwnTransaction: !this.session.isInTransaction };
      if (this.cursor.hasOwnTransaction) await this.session.begin();
      this.cursor.rest = await this.session.stream(plan.sql, values).catch(async (error) => {
        await this.finish();
        throw error;
      });
    } else {
      const result =
        columns || statement.kind === 'other' ? await this.session.change(plan.sql, values) : undefined;
      if (!result || (!columns && NO_ROWS.test(result.names.join())))
        throw new DatabaseError('The SQL is no query: it returns no rows.');
      this.cursor = { columns: columns ?? sampled(result.names, result.rows), ahead: result.rows };
    }
    return resultFields(this.cursor.columns);
  }

  async read(count: number): Promise<PackedBatch | undefined> {
    const cursor = this.cursor!;
    while (cursor.rest && cursor.ahead.length < count) {
      const more = await cursor.rest();
      if (more) cursor.ahead = cursor.ahead.concat(more);
      else cursor.rest = undefined;
    }
    return cursor.ahead.length > 0 ? packRows(cursor.columns, cursor.ahead.splice(0, count)) : undefined;
  }

  async finish(): Promise<void> {
    const { cursor, session } = this;
    this.cursor = undefined;
    if (cursor?.hasOwnTransaction) await session.end(!session.isSpoiled);
  }

  async begin(depth: number): Promise<void> {
    if (depth === 0) await this.session.begin();
    this.marks[depth] = this.session.changeCount;
  }

  async end(depth: number, commits: boolean): Promise<void> {
    const { session } = this;
    if (depth === 0) return session.end(commits);
    // With no savepoint to go back to, all of it must go.
    if (!commits && session.changeCount > this.marks[depth]) await session.spoil();
    if (commits && session.isSpoiled)
      throw new DatabaseError('The transaction had failed, and was rolled back.');
  }

  async close(): Promise<void> {
    await this.finish();
    await this.session.end(false);
    await this.driver.close();
  }

  /** The session must know of the user's own transactions. */
  private async steersTransaction({ verb, words }: Statement): Promise<boolean> {
    const { session } = this;
    if (words.length > 2) return false;
    if (verb === 'begin' || verb === 'start') await session.begin();
    else if (/^(commit|end|rollback|abort)$/.test(verb))
      await session.end(verb === 'commit' || verb === 'end');
    else return false;
    return true;
  }

  private async plan(statement: Statement, batch: Batch): Promise<DescribedPlan> {
    const parameters = await this.parametersFor(statement, batch);
    if (statement.kind === 'other') this.session.forgetCatalog();
    const own = statement.text((index) => parameters[index]?.typed('?') ?? '?');
    const columns = await this.columnsOf(statement, own, parameters);
    const wrap = (query: string, more = 0): string => {
      const items = Array.from(
        { length: columns!.length + more },
        (_, index) =>
          `${columns![index]?.needsText ? `CAST(#${index + 1} AS VARCHAR)` : `#${index + 1}`} AS c${index}`,
      );
      return `SELECT ${items.join(', ')} FROM (${query})`;
    };
    return { statement, parameters, columns, wrap, sql: statement.kind === 'query' ? wrap(own) : own };
  }

  private async columnsOf(
    statement: Statement,
    sql: string,
    parameters: readonly Parameter[],
  ): Promise<DuckColumn[] | undefined> {
    const returning = statement.find('returning');
    let values = parameters.map(
      ({ texts, typed }) => texts.find((text) => text !== null) ?? (typed('') ? null : ''),
    );
    if (statement.kind === 'change' && returning < statement.words.length) {
      const [items, table] = [[returning + 1], statement.target].map((span) =>
        statement.text((index) => parameters[index].typed('?'), ...span),
      );
      [sql, values] = [`SELECT ${items} FROM ${table}`, values.slice(statement.parametersBefore(returning))];
    } else if (statement.kind !== 'query') return undefined;
    const { rows } = await this.session.all(`DESCRIBE ${sql}`, values);
    return rows.map(([name, type]) => duckColumn(name as string, type as string));
  }

  /** A wall time is what most columns want. One with a zone wants the offset too, unless that is zero. */
  private async parametersFor(statement: Statement, batch: Batch): Promise<Parameter[]> {
    const dates = batch.fields.flatMap(({ type }, index) => (isTemporal(type) ? [index] : []));
    const withOffsets = parametersOf(batch, true);
    if (dates.length === 0) return withOffsets;
    const isShifted = dates.some((index) =>
      withOffsets[index].texts.some((text) => text && !text.endsWith('+00:00')),
    );
    const named = new Set(statement.words.map(({ text }) => text.replaceAll('"', '')));
    const rows = isShifted ? await this.session.catalogRows(UNUSUAL_TIMESTAMPS) : [];
    const types = new Set(rows.filter(([table]) => named.has(table as string)).map(([, type]) => type));
    if (types.size > 1)
      throw new DatabaseError(
        'Outside UTC, dates cannot be given to tables that have both TIMESTAMPTZ and TIMESTAMP_NS columns.',
      );
    return types.has('TIMESTAMP WITH TIME ZONE') ? withOffsets : parametersOf(batch, false);
  }
}

function sampled(names: readonly string[], rows: readonly Cell[][]): DuckColumn[] {
  return names.map((name, index) =>
    sampledColumn(
      name,
      rows.map((row) => row[index]),
    ),
  );
}
