import { DAY, type TimeZone } from '../masks/time-zone';

const CACHED_DAYS = 1 << 14;
const NO_DAY = -0x4000_0000;

/** The clocks change within a day of this one. */
export const UNSTEADY = 1;

/** A zone's offset by day number, in small integers, which pass between functions without being boxed. */
export class DayOffsets {
  private readonly days = new Int32Array(CACHED_DAYS).fill(NO_DAY);
  private readonly offsets = new Int32Array(CACHED_DAYS);

  constructor(private readonly zone: TimeZone) {}

  /** Holds for the whole day, whether that is counted in UTC or on the zone's clocks. */
  of(day: number): number {
    const slot = day & (CACHED_DAYS - 1);
    if (this.days[slot] !== day) this.fill(slot, day);
    return this.offsets[slot];
  }

  private fill(slot: number, day: number): void {
    const offset = this.zone.offsetAt((day - 1) * DAY);
    this.days[slot] = day;
    this.offsets[slot] = offset === this.zone.offsetAt((day + 2) * DAY) ? offset : UNSTEADY;
  }
}

const byZone = new WeakMap<TimeZone, DayOffsets>();

export function dayOffsetsOf(zone: TimeZone): DayOffsets {
  if (!byZone.has(zone)) byZone.set(zone, new DayOffsets(zone));
  return byZone.get(zone)!;
}
