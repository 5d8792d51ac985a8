import { DAY, type TimeZone } from '../masks/time-zone';

const CACHED_DAYS = 1 << 14;
const NO_DAY = -0x4000_0000;

/** The clocks change within a day of this one. */
export const UNSTEADY = 1;

/** A zone's offset by day number, in small integers, which pass between functions without being boxed. */
export class DayOffsets {
  /** For each slot, a day and its offset. The WebAssembly kernels read it too. */
  readonly table = new Int32Array(2 * CACHED_DAYS).fill(NO_DAY);

  constructor(private readonly zone: TimeZone) {}

  /** Holds for the whole day, whether that is counted in UTC or on the zone's clocks. */
  of(day: number): number {
    const entry = 2 * (day & (CACHED_DAYS - 1));
    if (this.table[entry] !== day) this.fill(entry, day);
    return this.table[entry + 1];
  }

  private fill(entry: number, day: number): void {
    const offset = this.zone.offsetAt((day - 1) * DAY);
    this.table[entry] = day;
    this.table[entry + 1] = offset === this.zone.offsetAt((day + 2) * DAY) ? offset : UNSTEADY;
  }
}

const byZone = new WeakMap<TimeZone, DayOffsets>();

export function dayOffsetsOf(zone: TimeZone): DayOffsets {
  if (!byZone.has(zone)) byZone.set(zone, new DayOffsets(zone));
  return byZone.get(zone)!;
}
