import type { Batch } from '$lib/data/batch';
import { Decimal } from '$lib/data/decimal';
import { makeField, type Field } from '$lib/data/field';
import { timeZone, type TimeZone } from '$lib/data/masks/time-zone';
import { timestampMillis, timestampNanos, timestampOf } from '$lib/data/timestamp';
import type { Value } from '$lib/data/value';
import type { Connection } from '$lib/engine/database/link';
import { decimalField, integerField, textField, timestampField } from '$lib/formats/sql/field-types';
import type { ResultColumn } from '$lib/formats/sql/result-rows';
import { momentText, readMoment, type Moment } from '$lib/formats/sql/time-text';
import mysql from 'mysql2';
import { isOn } from './sockets';

const { Types, TypedParameter } = mysql;
const UNSIGNED = 32;
const BINARY = 63;
/** Results come as utf8mb4. */
const BYTES_PER_CHARACTER = 4;

export class MysqlValues {
  private readonly options: Connection['options'];
  private readonly zone: TimeZone;

  constructor({ options }: Connection) {
    const zone = options.connectiontimezone ?? options.servertimezone ?? '';
    this.options = options;
    this.zone = timeZone(/^local$/i.test(zone) ? '' : zone);
  }

  parameters(batch: Batch, row: number): unknown[] {
    return batch.fields.map(({ type }, index) => {
      const value = batch.value(row, index);
      if (value === null) return null;
      if (type === 'Integer') return TypedParameter.BIGINT(value as bigint);
      if (value instanceof Decimal) return TypedParameter.NEWDECIMAL(value.toPlainString());
      if (value instanceof Uint8Array) return Buffer.from(value);
      if (type === 'Date') return this.timeText(value as number, 0);
      if (type !== 'Timestamp') return value;
      return this.timeText(timestampMillis(value as bigint), timestampNanos(value as bigint));
    });
  }

  column(packet: mysql.FieldPacket): ResultColumn<never> {
    const field = this.fieldOf(packet);
    return { field, read: this.readerOf(field, packet.columnType) };
  }

  private timeText(millis: number, nanos: number): string {
    return momentText(millis, nanos, false, this.zone).slice(0, 26).replace(/\.0+$/, '');
  }

  private fieldOf({
    name,
    columnType,
    columnLength: length = 0,
    decimals,
    flags,
    characterSet,
  }: mysql.FieldPacket): Field {
    const isUnsigned = (Number(flags) & UNSIGNED) !== 0;
    switch (columnType) {
      case Types.TINY:
        return length === 1 && isOn(this.options.tinyint1isbit, true)
          ? makeField(name, 'Boolean')
          : integerField(name, 1);
      case Types.SHORT:
        return integerField(name, 2);
      case Types.INT24:
      case Types.LONG:
        return integerField(name, 4);
      case Types.LONGLONG:
        return isUnsigned ? decimalField(name, 20) : integerField(name, 8);
      case Types.DECIMAL:
      case Types.NEWDECIMAL:
        return decimalField(name, length - Number(decimals > 0) - Number(!isUnsigned), decimals);
      case Types.FLOAT:
      case Types.DOUBLE:
        return makeField(name, 'Number');
      case Types.BIT:
        return length === 1 ? makeField(name, 'Boolean') : integerField(name, 8);
      case Types.YEAR:
        return isOn(this.options.yearisdatetype, true) ? makeField(name, 'Date') : integerField(name, 2);
      case Types.DATE:
      case Types.TIME:
        return makeField(name, 'Date');
      case Types.DATETIME:
      case Types.TIMESTAMP:
        return timestampField(name, Math.min(decimals, 6));
      case Types.JSON:
        return makeField(name, 'JSON');
      case Types.NULL:
        return textField(name);
      default:
        return characterSet === BINARY
          ? makeField(name, 'Binary')
          : textField(name, Math.ceil(length / BYTES_PER_CHARACTER));
    }
  }

  private readerOf(
    { type }: Field,
    columnType?: number,
  ): ((cell: string | number | Buffer) => Value) | undefined {
    if (columnType === Types.BIT) {
      const bits = (cell: unknown): bigint =>
        BigInt.asIntN(64, BigInt(`0x${(cell as Buffer).toString('hex')}`));
      return type === 'Boolean' ? (cell) => bits(cell) !== 0n : bits;
    }
    if (type === 'Boolean') return (cell) => Number(cell) !== 0;
    if (type === 'Integer') return (cell) => BigInt(cell as string);
    if (type === 'BigNumber') return (cell) => Decimal.parse(String(cell));
    // A single's shortest digits, and not those of its double.
    if (columnType === Types.FLOAT) return (cell) => Number(Number(cell).toPrecision(7));
    if (type === 'Number') return Number;
    if (type === 'Date')
      return (cell) =>
        this.moment(
          columnType === Types.YEAR ? `${String(cell).padStart(4, '0')}-01-01` : String(cell),
          timeZone(),
        )?.millis ?? null;
    if (type !== 'Timestamp') return type === 'Binary' ? undefined : String;
    return (cell) => {
      const moment = this.moment(String(cell), this.zone);
      return moment && timestampOf(moment.millis, moment.nanos);
    };
  }

  private moment(text: string, zone: TimeZone): Moment | null {
    if (!/^\d{4}-(00|\d\d-00)|^0000/.test(text)) return readMoment(text, zone);
    const behaviour = this.options.zerodatetimebehavior?.toLowerCase();
    if (behaviour === 'exception') throw new Error(`'${text}' is no date.`);
    return behaviour === 'round' ? readMoment('0001-01-01', zone) : null;
  }
}
