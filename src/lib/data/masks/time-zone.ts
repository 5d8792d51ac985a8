import { UserError } from '../errors';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

// No zone changes its offset twice within this time.
const SPAN = 4 * DAY;
const CACHED_SPANS = 1 << 14;
// Java knows no history before 1900, and takes today's standard offset for it.
const START_OF_HISTORY = Date.UTC(1900, 0, 1);
/** Just short of where JavaScript's dates end. */
export const LAST_INSTANT = 8.6e15;

export interface TimeZone {
  /** Undefined for the machine's zone. */
  readonly id: string | undefined;
  /** Set for a zone whose offset never changes. */
  readonly fixedOffset?: number;
  /** Milliseconds that clocks are ahead of UTC at an instant. */
  offsetAt(instant: number): number;
}

class FixedZone implements TimeZone {
  constructor(
    readonly id: string,
    readonly fixedOffset: number,
  ) {}

  offsetAt(): number {
    return this.fixedOffset;
  }
}

/** Asking the platform costs microseconds, so the answers are kept for each span of days. */
class CachingZone implements TimeZone {
  /** For each slot: the span's number plus a half (so that 0 is free), when the offset changes, and both offsets. */
  private readonly slots = new Float64Array(4 * CACHED_SPANS);
  private standard: number | undefined;

  constructor(
    readonly id: string | undefined,
    private readonly lookUp: (instant: number) => number,
  ) {}

  offsetAt(instant: number): number {
    if (instant < START_OF_HISTORY) return (this.standard ??= standardOffset(this, Date.now()));
    const span = Math.floor(instant / SPAN);
    const slot = 4 * (span & (CACHED_SPANS - 1));
    const { slots } = this;
    if (slots[slot] !== span + 0.5) this.fill(slot, span);
    return instant < slots[slot + 1] ? slots[slot + 2] : slots[slot + 3];
  }

  private fill(slot: number, span: number): void {
    let low = Math.min(span * SPAN, LAST_INSTANT);
    let high = low + SPAN;
    const [before, after] = [this.lookUp(low), this.lookUp(high)];
    while (before !== after && high - low > 1000) {
      const middle = low + Math.floor((high - low) / 2000) * 1000;
      if (this.lookUp(middle) === before) low = middle;
      else high = middle;
    }
    this.slots.set([span + 0.5, high, before, after], slot);
  }
}

/** The offset without daylight saving, in the year around an instant. */
export function standardOffset(zone: TimeZone, instant: number): number {
  return Math.min(...[-122, 0, 122, 183].map((days) => zone.offsetAt(instant + days * DAY)));
}

// Needs no Intl, whose start-up is slow.
function machineOffset(instant: number): number {
  const date = new Date(instant);
  const time = date.getHours() * HOUR + date.getMinutes() * MINUTE + date.getSeconds() * 1000;
  return Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) + time - instant;
}

function readOffset(text: string): number | undefined {
  const match = /GMT([+-])(\d\d?)(?::?(\d\d)(?::(\d\d))?)?$/.exec(text);
  if (!match) return undefined;
  const [, sign, hours, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000;
  return sign === '-' ? 0 - size : size;
}

function createZone(id: string): TimeZone {
  if (id === '') return new CachingZone(undefined, machineOffset);
  if (/^(Etc\/)?(UTC|GMT)$/.test(id)) return new FixedZone(id, 0);
  const fixed = id.startsWith('GMT') ? readOffset(id) : undefined;
  if (fixed !== undefined) return new FixedZone(id, fixed);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset', year: 'numeric' });
  } catch {
    throw new UserError(`There is no time zone '${id}'. Use a name such as Europe/Paris, UTC or GMT+02:00.`);
  }
  return new CachingZone(id, (instant) => readOffset(format.format(instant)) ?? 0);
}

const zones = new Map<string, TimeZone>();

/** The zone with this id, or with none the machine's. */
export function timeZone(id = ''): TimeZone {
  let zone = zones.get(id);
  if (!zone) zones.set(id, (zone = createZone(id)));
  return zone;
}

/**
 * The instant at which clocks show `wall`, given as if it were UTC. Of a time that comes twice it is the
 * later. A time that daylight saving skips lands as far past the gap's end as it is past its start.
 */
export function instantOfWallTime(wall: number, zone: TimeZone): number {
  const later = zone.offsetAt(wall + DAY);
  return wall - (zone.offsetAt(wall - later) === later ? later : zone.offsetAt(wall - DAY));
}
