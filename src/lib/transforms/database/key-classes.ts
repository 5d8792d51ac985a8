// Sorts rows into classes by their keys, so that rows of different classes can never match the same row of a table.
// The database has the last word on text, which it may compare with no regard to case or accents.
import { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { isNumeric, isTemporal, makeField, type Field } from '$lib/data/field';
import { startOfDay } from '$lib/data/masks/calendar';
import { timestampMillis, timestampOf } from '$lib/data/timestamp';
import type { Row, Value } from '$lib/data/value';
import { DatabaseError } from '$lib/engine/database/link';
import type { Database } from '$lib/formats/sql/database';
import { boundField, boundRows, columnsOf } from '$lib/formats/sql/values';

/** Of a row whose key may change as it is stored, so that it may match whatever any other row does. */
export const ANY_CLASS = -1;

/** A column that is tested for equality with a field, and only ever given that field's value. */
export interface ClassKey {
  readonly column: string;
  readonly index: number;
}

/** Within SQLite's limit on a UNION's terms, and SQL Server's on parameters. */
const [MOST_ROWS, MOST_PARAMETERS] = [256, 2000];
/** All whole numbers below this are exact even in a column of single precision. */
const SMALL = 2 ** 24;

/** Gives values that the column holds to be equal the same form, or undefined where that cannot be told. */
type Normal = (value: never) => Value | undefined;

export class KeyClasses {
  readonly mostRows: number;
  private readonly normals: Normal[];
  private readonly fields: Field[];
  private readonly asksDatabase: boolean;

  private constructor(
    private readonly database: Database,
    private readonly table: string,
    private readonly keys: readonly ClassKey[],
    input: readonly Field[],
    columns: readonly Field[],
  ) {
    this.mostRows = Math.min(MOST_ROWS, Math.floor(MOST_PARAMETERS / keys.length));
    const own = keys.map(({ index }) => boundField(input[index], database.connection.habits));
    this.normals = own.map((field, at) => normalFor(database, field, columns[at]));
    const isAsked = (field: Field, at: number): boolean =>
      isTemporal(field.type) || (field.type === 'String' && columns[at].type === 'String');
    this.fields = own.map((field, at) => makeField(isAsked(field, at) ? keys[at].column : '', field.type));
    this.asksDatabase = own.some(isAsked);
  }

  /** `table` is quoted already. */
  static async open(
    database: Database,
    table: string,
    keys: readonly ClassKey[],
    input: readonly Field[],
  ): Promise<KeyClasses> {
    const list = keys.map(({ column }) => database.names.quote(column)).join(', ');
    const columns = keys.length > 0 ? await database.describe(`SELECT ${list} FROM ${table}`) : [];
    return new KeyClasses(database, table, keys, input, columns);
  }

  async of(batch: Batch): Promise<Int32Array> {
    const classes = new Int32Array(batch.length);
    if (batch.length === 1 || this.keys.length === 0) return classes;
    const keys = boundRows(
      columnsOf(
        batch,
        this.keys.map(({ index }) => index),
      ),
      this.database.connection.habits,
    );
    const numbers = new Map<string, number>();
    const distinct: Row[] = [];
    for (let row = 0; row < batch.length; row++) {
      const values = keys
        .row(row)
        .map((value, at) => (value === null ? null : this.normals[at](value as never)));
      classes[row] = values.includes(undefined) ? ANY_CLASS : numberOf(numbers, values as Row);
      if (classes[row] === distinct.length) distinct.push(values as Row);
    }
    if (!this.asksDatabase || distinct.length < 2) return classes;
    const merged = await this.merge(distinct);
    return classes.map((own) => merged[own] ?? ANY_CLASS);
  }

  /** A UNION with the columns gives the parameters their types and collations. */
  private async merge(distinct: readonly Row[]): Promise<number[]> {
    const { database, fields } = this;
    const asked = fields.flatMap(({ name }, at) => (name ? at : []));
    const columns = asked.map((at) => `${database.names.quote(fields[at].name)} AS k${at}`);
    const terms = distinct.map((_, place) => ` UNION ALL SELECT ${'?, '.repeat(asked.length)}${place}`);
    const all = `SELECT ${columns.join(', ')}, 0 AS place FROM ${this.table} WHERE 1 = 0${terms.join('')}`;
    const first = `MIN(place) OVER (PARTITION BY ${asked.map((at) => `k${at}`).join(', ')})`;
    const parameters = Batch.fromRows(
      distinct.flatMap(() => asked.map((at) => fields[at])),
      [distinct.flatMap((values) => asked.map((at) => values[at]))],
    );
    try {
      const firsts = await database.select(
        `SELECT ${first} AS first_place FROM (${all}) AS given ORDER BY place`,
        parameters,
      );
      const numbers = new Map<string, number>();
      return distinct.map((values, place) =>
        numberOf(numbers, [firsts.value(place, 0), ...values.filter((_, at) => !asked.includes(at))]),
      );
    } catch (error) {
      // A value that the column refuses, or a server too old for the query. The rows then go one by one.
      if (error instanceof DatabaseError && !error.isLost) return [];
      throw error;
    }
  }
}

function numberOf(numbers: Map<string, number>, values: Row): number {
  const name = JSON.stringify(values.map((value) => value?.toString()));
  if (!numbers.has(name)) numbers.set(name, numbers.size);
  return numbers.get(name)!;
}

function normalFor(database: Database, field: Field, column: Field): Normal {
  if (field.type === 'String' && column.type === 'String')
    // A column may drop trailing spaces to make a text fit.
    return (text: string) => (text.endsWith(' ') ? text.replace(/(?<! ) +$/, '') : text);
  if (isTemporal(field.type) && isTemporal(column.type)) return momentNormal(database, field, column);
  if (isNumeric(column.type) && (isNumeric(field.type) || field.type === 'String'))
    return numberNormal(column);
  if (column.type === 'UUID')
    return (text: Value) =>
      /^[\da-f-]{36}$/.test(String(text)) ? String(text).replaceAll('-', '') : undefined;
  if (field.type === 'Integer' && column.type === 'String') return (value: bigint) => Number(value);
  const isExact = field.type === 'Boolean' || (field.type === 'UUID' && column.type === 'String');
  return (value: Value) => (isExact ? value : undefined);
}

function numberNormal(column: Field): Normal {
  const isFloating = column.type === 'Number' && (column.length < 1 || column.length === column.precision);
  const places =
    column.type === 'Integer' || isFloating ? 0 : column.precision < 0 ? Infinity : column.precision;
  return (value: bigint | number | Decimal | string) => {
    if (typeof value === 'bigint' && column.type === 'Integer') return value;
    const text = String(value);
    if (!/^-?\d+(\.\d+)?$/.test(text)) return undefined;
    const exact = Decimal.parse(text).stripZeros(0);
    // Beyond 15 digits, a database may compare as doubles.
    const isKept =
      exact.scale <= places && exact.precision <= 15 && !(isFloating && Math.abs(Number(text)) >= SMALL);
    return isKept ? exact.toPlainString() : undefined;
  };
}

function momentNormal({ isPostgres, connection }: Database, field: Field, column: Field): Normal {
  const step = 10n ** BigInt(9 - Math.max(0, Math.min(column.length, 6)));
  // PostgreSQL casts the parameter to a date, as it would to store it. Elsewhere the time would only be lost later.
  const takesTimes = column.type === 'Timestamp' || (isPostgres && connection.habits.hasTimestamps);
  return (value: number | bigint) => {
    const nanos = field.type === 'Date' ? timestampOf(value as number) : (value as bigint);
    const millis = timestampMillis(nanos);
    return nanos % step === 0n && (takesTimes || startOfDay(millis) === millis) ? value : undefined;
  };
}
