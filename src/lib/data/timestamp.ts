import { dayNumberOf } from './masks/calendar';
import { DAY, HOUR, instantOfWallTime, MINUTE, timeZone } from './masks/time-zone';

const NANOS_PER_MILLI = 1_000_000n;

export function timestampOf(millis: number, nanos = 0): bigint {
  return BigInt(millis) * NANOS_PER_MILLI + BigInt(nanos);
}

/** The nanoseconds past the millisecond, never negative. */
export function timestampNanos(timestamp: bigint): number {
  return Number(((timestamp % NANOS_PER_MILLI) + NANOS_PER_MILLI) % NANOS_PER_MILLI);
}

export function timestampMillis(timestamp: bigint): number {
  return Number((timestamp - BigInt(timestampNanos(timestamp))) / NANOS_PER_MILLI);
}

const SQL_TIMESTAMP = /^(\d{4})-(\d\d?)-(\d\d?) (\d{1,9}):(\d{1,9}):(\d{1,9})(?:\.(\d{1,9}))?$/;

/** Reads `2024-03-05 10:20:30.123456789` as JDBC does: in the machine's zone, and with parts carrying over. */
export function parseSqlTimestamp(text: string): bigint | null {
  const match = SQL_TIMESTAMP.exec(text.trim());
  if (!match) return null;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  if (month < 1 || month > 12 || day < 1 || day > 31) return null;
  const wall = dayNumberOf(year, month, day) * DAY + hour * HOUR + minute * MINUTE + second * 1000;
  return timestampOf(instantOfWallTime(wall, timeZone()), Number((match[7] ?? '').padEnd(9, '0')));
}
