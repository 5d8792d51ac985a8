// PostgreSQL, over a socket or embedded.
import type { Batch } from '$lib/data/batch';
import { makeField, type Field } from '$lib/data/field';
import { unpack, type PackedBatch } from '$lib/data/packing';
import {
  DatabaseError,
  type DatabaseLink,
  type InsertTarget,
  type Outcome,
  type RowFailure,
  type RunOptions,
} from '$lib/engine/database/link';
import { beginSql, endSql, insertSql } from '../link-parts';
import { packRows, resultFields, type ResultColumn } from '../result-rows';
import { verbOf } from '../statements';
import { copiesAsInserted, COPYABLE_COLUMNS, copyText } from './copy';
import { Request, type Listener, type ServerError, type Wire } from './messages';
import { fallbackType, parameterType, parameterWriter, resultColumn } from './types';

// Any error spoils a transaction, so within one each statement runs in this savepoint.
const GUARD = 'sluice_guard';
const UNDO = `ROLLBACK TO ${GUARD}; RELEASE ${GUARD}`;
const STEERS_TRANSACTION = /^(begin|start|commit|end|rollback|abort|savepoint|release|set)$/;
/** Indeterminate type, ambiguous function and ambiguous parameter. */
const NEEDS_TYPES = ['42P18', '42725', '42P08'];
/** The rows after one that fails are sent again, so a tolerant request is kept short. */
const TOLERANT_ROWS = 128;
/** From this many, COPY saves more than it costs to ask whether it may be used. */
const COPIED_ROWS = 200;
const PORTAL = 'sluice_rows';

class Results implements Listener {
  described: ResultColumn<string>[] | undefined;
  readonly rows: (readonly (string | null)[])[] = [];
  /** For each execution. */
  readonly tags: (string | undefined)[] = [];
  readonly ends: number[] = [];
  error: ServerError | undefined;

  columns(columns: Parameters<Listener['columns']>[0]): void {
    this.described = columns.map(resultColumn);
  }

  row(cells: readonly (string | null)[]): void {
    this.rows.push(cells);
  }

  executed(tag: string | undefined): void {
    this.tags.push(tag);
    this.ends.push(this.rows.length);
  }
}

interface Statement {
  readonly sql: string;
  readonly fields: readonly Field[];
}

export class PostgresLink implements DatabaseLink {
  private status = 'I';
  private cursor: { columns: ResultColumn<string>[]; isInner: boolean; isAtEnd: boolean } | undefined;
  /** For the statements that needed more than the usual. */
  private readonly types = new Map<string, number[]>();

  private constructor(private readonly wire: Wire) {}

  static async over(wire: Wire): Promise<PostgresLink> {
    const link = new PostgresLink(wire);
    const zone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
    await link.say(
      "SET DateStyle = ISO; SET extra_float_digits = 3; SET bytea_output = hex; SET client_encoding = 'UTF8'",
    );
    // Values carry their offsets, so a zone that the server does not know changes only now() and the like.
    await link.send(new Request().query(`SET TimeZone = '${zone}'`));
    return link;
  }

  async describe(sql: string, fields: readonly Field[]): Promise<readonly Field[]> {
    const { described = [], error } = await this.prepared({ sql, fields }, this.status === 'T', () => {});
    if (error) throw refusal(error);
    return resultFields(described);
  }

  async run(sql: string, parameters: PackedBatch, options: RunOptions): Promise<Outcome> {
    const batch = unpack(parameters);
    // Savepoints need a transaction.
    if (!options.isTolerant || this.status !== 'I') return this.runRows(sql, batch, options);
    await this.say('BEGIN');
    const outcome = await this.runRows(sql, batch, options).catch(async (error) => {
      await this.say('ROLLBACK');
      throw error;
    });
    await this.end(0, true);
    return outcome;
  }

  async insert(target: InsertTarget, rows: PackedBatch, options: RunOptions): Promise<Outcome> {
    const batch = unpack(rows);
    const counts = (count: number): number[] => new Array<number>(batch.length).fill(count);
    if (!options.isTolerant && this.wire.canCopy && (target.isBulk || (await this.mayCopy(target, batch)))) {
      const error = await this.copy(target, batch);
      if (!error) return { counts: counts(1), failures: [] };
      // Otherwise the INSERTs below tell of the fault, as they would in a small batch.
      if (target.isBulk) return { counts: counts(0), failures: [copyFailure(error)] };
    }
    return this.run(insertSql(target, 'postgres'), rows, options);
  }

  async open(sql: string, parameters: PackedBatch): Promise<readonly Field[]> {
    const batch = unpack(parameters);
    const isInner = this.status === 'T';
    // A portal lasts as long as its transaction.
    await this.say(isInner ? `SAVEPOINT ${GUARD}` : 'BEGIN');
    this.cursor = { columns: [], isInner, isAtEnd: false };
    const bind = binder(batch);
    const { described, error } = await this.prepared({ sql, fields: batch.fields }, true, (request) =>
      bind(request, PORTAL, 0),
    );
    if (error || !described) {
      await this.finish();
      throw error ? refusal(error) : new DatabaseError('The SQL is no query: it returns no rows.');
    }
    this.cursor.columns = described;
    return resultFields(described);
  }

  async read(rows: number): Promise<PackedBatch | undefined> {
    const cursor = this.cursor!;
    if (cursor.isAtEnd) return undefined;
    const results = await this.send(new Request().execute(PORTAL, rows).sync());
    if (results.error) throw refusal(results.error);
    cursor.isAtEnd = results.tags[0] !== undefined;
    return results.rows.length > 0 ? packRows(cursor.columns, results.rows) : undefined;
  }

  async finish(): Promise<void> {
    const { isInner } = this.cursor!;
    this.cursor = undefined;
    await this.send(new Request().close('P', PORTAL).sync());
    await this.say(!isInner ? 'COMMIT' : this.status === 'E' ? UNDO : `RELEASE ${GUARD}`);
  }

  begin(depth: number): Promise<void> {
    return this.say(beginSql(depth));
  }

  async end(depth: number, commits: boolean): Promise<void> {
    const isSpoiled = this.status === 'E';
    // The user's own SQL may have ended it.
    if (this.status !== 'I') await this.say(endSql(depth, commits && !isSpoiled).join('; '));
    if (commits && isSpoiled) throw new DatabaseError('The transaction had failed, and was rolled back.');
  }

  close(): Promise<void> {
    return this.wire.close();
  }

  abort(): Promise<void> {
    return this.wire.abort();
  }

  private async mayCopy({ table, columns }: InsertTarget, { fields, length }: Batch): Promise<boolean> {
    if (length < COPIED_ROWS || columns.length === 0) return false;
    const statement = { sql: COPYABLE_COLUMNS, fields: [makeField('table', 'String')] };
    const { rows } = await this.prepared(statement, this.status === 'T', (request) =>
      request.bind('', '', [table]).execute(''),
    );
    return copiesAsInserted(rows, columns, fields);
  }

  /** After an error, none of the rows is stored. */
  private async copy({ table, columns }: InsertTarget, batch: Batch): Promise<ServerError | undefined> {
    const copy = `COPY ${table} (${columns.join(', ')}) FROM STDIN`;
    const isGuarded = this.status === 'T';
    const sql = isGuarded ? `SAVEPOINT ${GUARD}; ${copy}; RELEASE ${GUARD}` : copy;
    const { error } = await this.send(new Request().query(sql).copy(copyText(batch)));
    if (error && isGuarded) await this.say(UNDO);
    return error;
  }

  private async runRows(sql: string, batch: Batch, { isTolerant, limit }: RunOptions): Promise<Outcome> {
    const isGuarded = this.status === 'T' && !STEERS_TRANSACTION.test(verbOf(sql, 'postgres'));
    const guardsEach = isGuarded && isTolerant;
    const bind = binder(batch);
    const counts = new Array<number>(batch.length).fill(0);
    const failures: RowFailure[] = [];
    const rows: Results['rows'] = [];
    let columns: Results['described'];
    for (let start = 0; start < batch.length && (isTolerant || failures.length === 0);) {
      const end = isTolerant ? Math.min(start + TOLERANT_ROWS, batch.length) : batch.length;
      const results = await this.prepared({ sql, fields: batch.fields }, isGuarded, (request) => {
        for (let row = start; row < end; row++) {
          if (guardsEach && row > start) perform(perform(request, 'release'), 'guard');
          bind(request, '', row).execute('', limit);
        }
      });
      columns ??= results.described;
      let [row, taken] = [start, 0];
      for (let at = Number(isGuarded); row < end && at < results.tags.length; at += guardsEach ? 3 : 1) {
        const returned = results.ends[at] - taken;
        counts[row++] = columns ? returned : Number(/ (\d+)$/.exec(results.tags[at] ?? '')?.[1] ?? 0);
        while (taken < results.ends[at]) rows.push(results.rows[taken++]);
      }
      // Past the last row, only a deferred constraint can fail.
      if (results.error && row === end) throw refusal(results.error);
      if (results.error) failures.push(failureAt(row++, results.error, batch.fields));
      start = row;
    }
    return { counts, failures, rows: columns && packRows(columns, rows) };
  }

  /** Sends the statement, and then what `add` adds. With `isGuarded`, an error undoes it back to the last guard. */
  private async prepared(
    statement: Statement,
    isGuarded: boolean,
    add: (request: Request) => void,
  ): Promise<Results> {
    const { sql, fields } = statement;
    const key = fields.map(({ type }) => type).join() + sql;
    const types = this.types.get(key) ?? fields.map(parameterType);
    const request = new Request();
    if (isGuarded) {
      request.close('S', 'guard').parse('guard', `SAVEPOINT ${GUARD}`);
      perform(request.close('S', 'release').parse('release', `RELEASE ${GUARD}`), 'guard');
    }
    add(request.parse('', sql, types).describe(''));
    const results = await this.send((isGuarded ? perform(request, 'release') : request).sync());
    const { error } = results;
    if (error && isGuarded) await this.say(UNDO);
    if (!error || !NEEDS_TYPES.includes(error.code ?? '') || results.tags.length > Number(isGuarded))
      return results;
    const named = Number(/\$(\d+)/.exec(error.message)?.[1]) - 1;
    const better = types.map((type, index) =>
      index === named || isNaN(named) ? fallbackType(fields[index]) : type,
    );
    if (better.join() === types.join()) return results;
    this.types.set(key, better);
    return this.prepared(statement, isGuarded, add);
  }

  private async say(sql: string): Promise<void> {
    const { error } = await this.send(new Request().query(sql));
    if (error) throw refusal(error);
  }

  private async send(request: Request): Promise<Results> {
    const results = new Results();
    ({ status: this.status, error: results.error } = await this.wire.exchange(request.done(), results));
    return results;
  }
}

function perform(request: Request, statement: string): Request {
  return request.bind('', statement).execute('');
}

function binder(batch: Batch): (request: Request, portal: string, row: number) => Request {
  const writers = batch.fields.map((_, index) => parameterWriter(batch, index));
  const isBinary = batch.fields.map(({ type }) => type === 'Binary');
  const formats = isBinary.includes(true) ? isBinary : [];
  return (request, portal, row) =>
    request.bind(
      portal,
      '',
      writers.map((write) => write(row)),
      formats,
    );
}

function reasonOf({ message, detail }: ServerError): string {
  return detail ? `${message}. ${detail}` : message;
}

function refusal(error: ServerError): DatabaseError {
  return new DatabaseError(reasonOf(error));
}

function failureAt(row: number, error: ServerError, fields: readonly Field[] = []): RowFailure {
  const parameter = Number(/ parameter \$(\d+)/.exec(error.where ?? '')?.[1]) - 1;
  return { row, message: reasonOf(error), column: error.column ?? fields[parameter]?.name };
}

/** Throws an error that names no line. */
function copyFailure(error: ServerError): RowFailure {
  const [, line, column] = /^COPY .*?, line (\d+)(?:, column (.*?):)?/m.exec(error.where ?? '') ?? [];
  if (!line) throw refusal(error);
  return { row: Number(line) - 1, message: reasonOf(error), column: error.column ?? column };
}
