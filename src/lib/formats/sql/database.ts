// A database as transforms, actions and the editor use it. SQL has JDBC's `?` for each parameter.
import { Batch } from '$lib/data/batch';
import { RowError, UserError, type ReportProblem } from '$lib/data/errors';
import { findField, type Field } from '$lib/data/field';
import { pack, unpack, type PackedBatch } from '$lib/data/packing';
import type { Databases } from '$lib/engine/database/access';
import { DatabaseError, type Outcome, type Product } from '$lib/engine/database/link';
import type { Session } from '$lib/engine/database/session';
import type { MetadataStore } from '$lib/engine/project/metadata';
import type { Variables } from '$lib/engine/variables';
import { loadConnection, type ConnectionDefinition } from './connection';
import { Names } from './names';
import { countPlaceholders, withOwnPlaceholders } from './statements';
import { boundField, boundRows, columnsOf, conform, returnedFields } from './values';

export interface DatabaseUser {
  readonly metadata: MetadataStore;
  readonly variables: Variables;
  readonly databases: Databases;
}

export interface EachOptions {
  /** Takes each row that fails, which then has no effect. Without it the first throws a `RowError`. */
  readonly report?: ReportProblem;
  /** The most rows wanted for each row of parameters. */
  readonly limit?: number;
}

export interface Results extends Pick<Outcome, 'counts' | 'generatedKeys'> {
  /** `counts` says how many belong to each row of parameters. */
  readonly rows?: Batch;
}

export interface RowStream {
  readonly fields: readonly Field[];
  /** Never empty. Undefined at the end. */
  read(rows: number): Promise<Batch | undefined>;
  close(): Promise<void>;
}

const NO_PARAMETERS = new Batch([], [], 1);

/** It is closed when its transform or action ends. */
export async function connect(user: DatabaseUser, name: string): Promise<Database> {
  return connectTo(user.databases, await loadConnection(user, name));
}

export async function connectTo(databases: Databases, connection: ConnectionDefinition): Promise<Database> {
  try {
    return new Database(connection, await databases.open(connection));
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    throw new DatabaseError(`Cannot connect to '${connection.name}'. ${error.message}`);
  }
}

/** Await each call before the next. */
export class Database {
  readonly names: Names;
  readonly product: Product;
  /** The embedded one too. */
  readonly isPostgres: boolean;
  private readonly statements = new Map<string, { readonly own: string; readonly placeholders: number }>();

  constructor(
    readonly connection: ConnectionDefinition,
    private readonly session: Session,
  ) {
    this.names = new Names(connection);
    this.product = connection.product;
    this.isPostgres = this.product === 'postgres' || this.product === 'pglite';
  }

  get isTransactional(): boolean {
    return !!this.session.isTransactional;
  }

  async describe(sql: string, parameters: readonly Field[] = []): Promise<readonly Field[]> {
    const { habits } = this.connection;
    const bound = parameters.map((field) => boundField(field, habits));
    return returnedFields(await this.session.describe(this.own(sql, parameters), bound), habits);
  }

  /** One statement, once. `count` is the rows that it returned or matched. */
  async execute(
    sql: string,
    parameters = NO_PARAMETERS,
    limit?: number,
  ): Promise<{ count: number; rows?: Batch }> {
    const outcome = await this.session.run(this.own(sql, parameters.fields), this.bind(parameters), {
      limit,
    });
    if (outcome.failures.length > 0) throw new DatabaseError(outcome.failures[0].message);
    return { count: outcome.counts[0], rows: outcome.rows && this.received(outcome.rows) };
  }

  /** For a result that is known to be small. */
  async select(sql: string, parameters = NO_PARAMETERS, limit?: number): Promise<Batch> {
    return (await this.execute(sql, parameters, limit)).rows ?? new Batch([], [], 0);
  }

  /** Runs a statement for each row, in order, in as few round trips as the database allows. */
  async each(sql: string, parameters: Batch, { report, limit }: EachOptions = {}): Promise<Results> {
    if (parameters.length === 0) return { counts: [] };
    const options = { limit, isTolerant: !!report };
    const outcome = await this.session.run(this.own(sql, parameters.fields), this.bind(parameters), options);
    return this.settle(outcome, parameters.fields, parameters.fields, report);
  }

  /**
   * `table` is quoted already. `columns` are as a user gave them, one for each field. With `isBulk` the values
   * go as they are, as Hop's bulk loader sends them: none is rounded, and an empty text stays one.
   */
  async insert(
    table: string,
    columns: readonly string[],
    rows: Batch,
    { report, isBulk }: { readonly report?: ReportProblem; readonly isBulk?: boolean } = {},
  ): Promise<Results> {
    if (rows.length === 0) return { counts: [] };
    const target = { table, columns: columns.map((name) => this.names.quote(name)), isBulk };
    const outcome = await this.session.insert(
      target,
      isBulk ? pack(columnsOf(rows, [...rows.fields.keys()])) : this.bind(rows),
      { isTolerant: !!report },
    );
    const asColumns = rows.fields.map((field, index) => ({ ...field, name: columns[index] }));
    return this.settle(outcome, asColumns, rows.fields, report);
  }

  /** One at a time: opening another closes it. */
  async stream(sql: string, parameters = NO_PARAMETERS): Promise<RowStream> {
    const opened = await this.session.open(this.own(sql, parameters.fields), this.bind(parameters));
    const fields = returnedFields(opened, this.connection.habits);
    return {
      fields,
      read: async (rows) => {
        const packed = await this.session.read(rows);
        return packed && conform(unpack(packed), fields);
      },
      close: () => this.session.finish(),
    };
  }

  /** All or nothing. Others may be waiting for the database, so `work` must not read or write a hop. */
  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.holding(true, work);
  }

  /** Each statement commits by itself, but no one else's comes in between. The same rule holds for `work`. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.holding(false, work);
  }

  close(): Promise<void> {
    return this.session.close();
  }

  private async holding<T>(isTransaction: boolean, work: () => Promise<T>): Promise<T> {
    await this.session.begin(isTransaction);
    let result: T;
    try {
      result = await work();
    } catch (error) {
      // A rollback fails only with its link, which has the same effect.
      await this.session.end(false).catch(() => {});
      throw error;
    }
    await this.session.end(true);
    return result;
  }

  private own(sql: string, parameters: readonly Field[]): string {
    // With nothing to bind, a question mark can only be PostgreSQL's operator.
    if (parameters.length === 0 && !sql.includes('??')) return sql;
    if (!this.statements.has(sql)) {
      if (this.statements.size > 100) this.statements.clear();
      const placeholders = countPlaceholders(sql, this.product);
      this.statements.set(sql, { own: withOwnPlaceholders(sql, this.product), placeholders });
    }
    const { own, placeholders } = this.statements.get(sql)!;
    if (placeholders === parameters.length) return own;
    throw new UserError(
      `The SQL has ${placeholders} question marks, but ${parameters.length} values are given for them.`,
    );
  }

  private bind(parameters: Batch): PackedBatch {
    return pack(boundRows(parameters, this.connection.habits));
  }

  private received(rows: PackedBatch): Batch {
    return conform(unpack(rows), returnedFields(rows.shape.fields, this.connection.habits));
  }

  private settle(
    { failures, rows, ...rest }: Outcome,
    columns: readonly Field[],
    fields: readonly Field[],
    report?: ReportProblem,
  ): Results {
    for (const { row, message, column = '' } of failures) {
      const problem = { row, message, field: fields[findField(columns, column)]?.name ?? '' };
      if (!report) throw new RowError(problem);
      report(problem);
    }
    return { ...rest, rows: rows && this.received(rows) };
  }
}
