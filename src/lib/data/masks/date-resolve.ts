// Makes an instant from the parts that a text gave, choosing among them as Java's Calendar does.
import {
  dayNumberOf,
  dayOfWeek,
  floorMod,
  partsAtOffset,
  startOfFirstWeek,
  weekDate,
  type DateParts,
  type WeekRule,
} from './calendar';
import { LETTER_VALUES } from './date-format';
import type { DateMask } from './date-mask';
import { DAY, HOUR, instantOfWallTime, MINUTE } from './time-zone';

/** Values by pattern letter, in the order read. E is 1 on Sunday, and Z is the offset in milliseconds. */
export type ReadParts = Map<string, number>;

/** Of some ways to give a thing, the first letter of the complete way that was read last. */
function latestWay(parts: ReadParts, ways: readonly string[]): string | undefined {
  const order = [...parts.keys()];
  let latest: string | undefined;
  let latestRank = -1;
  for (const way of ways) {
    const ranks = [...way].map((letter) => order.indexOf(letter));
    if (ranks.includes(-1)) continue;
    // Ways that end at the same weekday are told apart by their other part.
    const rank = Math.max(...ranks) * order.length + ranks[0];
    if (rank > latestRank) [latest, latestRank] = [way[0], rank];
  }
  return latest;
}

function dayInWeek(periodStart: number, week: number, weekday: number, rule: WeekRule): number {
  return startOfFirstWeek(periodStart, rule) + 7 * (week - 1) + floorMod(weekday - rule.firstDay, 7);
}

function resolveDay(parts: ReadParts, rule: WeekRule): number {
  const yearOfEra = parts.get('y') ?? 1970;
  const year = parts.get('G') === 0 ? 1 - yearOfEra : yearOfEra;
  const month = parts.get('M') ?? 1;
  const weekday = parts.get('E') ?? rule.firstDay;
  const monthStart = dayNumberOf(year, month, 1);
  switch (
    latestWay(parts, ['d', 'D', 'WE', 'FE', 'wE']) ??
    latestWay(parts, ['W', 'w', 'F']) ??
    latestWay(parts, ['E'])
  ) {
    case 'D':
      return dayNumberOf(year, 1, 1) + parts.get('D')! - 1;
    case 'w':
      return dayInWeek(dayNumberOf(year, 1, 1), parts.get('w')!, weekday, rule);
    case 'W':
      return dayInWeek(monthStart, parts.get('W')!, weekday, rule);
    case 'F':
    case 'E': {
      // A negative count is from the end of the month.
      const count = parts.get('F') ?? 1;
      const from = count < 0 ? dayNumberOf(year, month + 1, 1) + 7 * count : monthStart + 7 * (count - 1);
      return from + floorMod(weekday - dayOfWeek(from), 7);
    }
    default:
      return dayNumberOf(year, month, parts.get('d') ?? 1);
  }
}

function resolveTime(parts: ReadParts): number {
  const hour =
    latestWay(parts, ['H', 'Ka']) === 'H'
      ? parts.get('H')!
      : (parts.get('K') ?? 0) + 12 * (parts.get('a') ?? 0);
  return hour * HOUR + (parts.get('m') ?? 0) * MINUTE + (parts.get('s') ?? 0) * 1000 + (parts.get('S') ?? 0);
}

function shownValue(letter: string, shown: DateParts, rule: WeekRule): number {
  if (letter === 'G') return shown.year > 0 ? 1 : 0;
  if (letter === 'E') return dayOfWeek(shown.dayNumber);
  if (letter === 'a') return shown.hour < 12 ? 0 : 1;
  if (letter === 'Z') return shown.offset;
  return LETTER_VALUES[letter](shown, rule);
}

/** Null if the mask is strict and no instant has all of these parts. */
export function resolveDate(parts: ReadParts, mask: DateMask): number | null {
  const rule = mask.locale.weeks;
  const byWeekYear = latestWay(parts, ['y', 'Y']) === 'Y';
  const week = parts.get('w') ?? 1;
  const dayNumber = byWeekYear
    ? dayInWeek(dayNumberOf(parts.get('Y')!, 1, 1), week, parts.get('E') ?? rule.firstDay, rule)
    : resolveDay(parts, rule);
  const wall = dayNumber * DAY + resolveTime(parts);
  const offset = parts.get('Z');
  const instant = offset === undefined ? instantOfWallTime(wall, mask.zone) : wall - offset;
  if (mask.lenient) return instant;

  const shown = partsAtOffset(instant, offset ?? mask.zone.offsetAt(instant));
  // A week year overrules the year, month and day, which is why YYYY-MM-dd reads every date wrongly.
  const overruled = byWeekYear ? 'yMd' : 'Y';
  if (byWeekYear && weekDate(shown, rule).week !== week) return null;
  for (const [letter, value] of parts) {
    if (!overruled.includes(letter) && shownValue(letter, shown, rule) !== value) return null;
  }
  return instant;
}
