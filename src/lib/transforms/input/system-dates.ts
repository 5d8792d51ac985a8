// The first and last moments of the days, weeks, months, quarters and years around an instant.
import { dateParts, dayNumberOf, dayOfWeek, floorMod } from '$lib/data/masks/calendar';
import { DAY, instantOfWallTime, timeZone, type TimeZone } from '$lib/data/masks/time-zone';

export type Period = 'day' | 'week' | 'month' | 'quarter' | 'year';

const MONTHS = { month: 1, quarter: 3, year: 12 };

/** `shift` counts periods from the one that holds `now`. A week starts on Sunday, as in the en-US locale. */
export function periodStart(
  now: number,
  period: Period,
  shift: number,
  daysLater = 0,
  zone: TimeZone = timeZone(),
): number {
  const { year, month, dayNumber } = dateParts(now, zone);
  let first = dayNumber + shift;
  if (period === 'week') {
    first = dayNumber - (dayOfWeek(dayNumber) - 1) + 7 * shift;
  } else if (period !== 'day') {
    const index = (Math.floor((year * 12 + month - 1) / MONTHS[period]) + shift) * MONTHS[period];
    first = dayNumberOf(Math.floor(index / 12), floorMod(index, 12) + 1, 1);
  }
  return instantOfWallTime((first + daysLater) * DAY, zone);
}
