// As in Hop, these work in the machine's zone and with US weeks, whatever the field's own zone and locale.
import { buildColumn, textAt, valueAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { excerpt, ValueError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import {
  addDays,
  addMonths,
  blankParts,
  dateParts,
  dayOfWeek,
  dayOfYear,
  ISO_WEEKS,
  lastDayOfMonth,
  startOfDay,
  US_WEEKS,
  weekDate,
  yearOfEra,
  type DateParts,
} from '$lib/data/masks/calendar';
import { compileDateMask } from '$lib/data/masks/date-mask';
import { parseDate } from '$lib/data/masks/date-parse';
import { DAY, HOUR, instantOfWallTime, LAST_INSTANT, MINUTE, timeZone } from '$lib/data/masks/time-zone';
import { columnAs, doublePlan, reportFault, type Calculation, type Plan } from './calculation';

const wallTime = (instant: number): number => instant + timeZone().offsetAt(instant);

function datePart(label: string, read: (parts: DateParts) => number, inOwnZone = false): Calculation {
  return {
    label,
    arity: 1,
    plan(operands) {
      const zone = timeZone(inOwnZone ? operands[0].timeZone : '');
      const parts = blankParts();
      return doublePlan('Integer', operands, ['Date'], (instant) => read(dateParts(instant, zone, parts)));
    },
  };
}

function changed(label: string, change: (instant: number) => number): Calculation {
  return {
    label,
    arity: 1,
    plan: (operands) => doublePlan('Date', operands, ['Date'], (instant) => change(instant)),
  };
}

function withDayOfMonth(instant: number, dayOf: (parts: DateParts) => number): number {
  const parts = dateParts(instant);
  return instantOfWallTime(instant + parts.offset + (dayOf(parts) - parts.day) * DAY, timeZone());
}

function adding(unit: string, add: (instant: number, count: number) => number): Calculation {
  return {
    label: `Date A + B ${unit}`,
    arity: 2,
    plan: (operands) =>
      doublePlan('Date', operands, ['Date', 'Integer'], (instant, count) => {
        const sum = add(instant, count);
        if (!(Math.abs(sum) < LAST_INSTANT))
          throw new ValueError(`Adding ${count} ${unit} goes beyond the calendar`);
        return sum;
      }),
  };
}

/** Between what clocks show, so a day that daylight saving shortens is still a day. */
function difference(unit: string, measure: (wallA: number, wallB: number) => number): Calculation {
  return {
    label: `Date A − date B, in ${unit}`,
    arity: 2,
    plan: (operands) =>
      doublePlan('Integer', operands, ['Date', 'Date'], (a, b) => measure(wallTime(a), wallTime(b))),
  };
}

function wholeUnits(size: number): (a: number, b: number) => number {
  return (a, b) => Math.trunc((a - b) / size);
}

/** Counts the earlier date's day, and each one after it on which its time of day is not past the later date. */
function workingDays(a: number, b: number): number {
  const firstDay = Math.floor(Math.min(a, b) / DAY);
  const days = Math.floor(Math.abs(a - b) / DAY) + 1;
  let count = 5 * Math.floor(days / 7);
  for (let day = firstDay; day < firstDay + (days % 7); day++)
    if (dayOfWeek(day) > 1 && dayOfWeek(day) < 7) count++;
  return a < b ? -count : count;
}

function addTime([date, time]: readonly Field[]): Plan {
  const mask = compileDateMask('HH:mm:ss', { timeZone: 'UTC' });
  return {
    type: 'Date',
    compute(columns, surroundings) {
      const dates = columnAs('Date', columns[0], date, surroundings.report);
      const times = columnAs('String', columns[1], time, surroundings.report) as BytesColumn;
      return buildColumn('Date', dates.length, (row) => {
        const instant = valueAt(dates, 'Date', row) as number | null;
        const text = textAt(times, row);
        if (instant === null || !text) return instant;
        const parsed = parseDate(text, mask);
        if (parsed) return instant + parsed.instant;
        return reportFault(
          new ValueError(`'${excerpt(text)}' is not a time in the format HH:mm:ss`),
          row,
          surroundings,
        );
      });
    },
  };
}

export const DATES = {
  YEAR_OF_DATE: datePart('Year of date A', ({ year }) => yearOfEra(year)),
  QUARTER_OF_DATE: datePart('Quarter of date A', ({ month }) => Math.ceil(month / 3)),
  MONTH_OF_DATE: datePart('Month of date A', ({ month }) => month),
  WEEK_OF_YEAR: datePart('Week of the year of date A (US)', (parts) => weekDate(parts, US_WEEKS).week),
  WEEK_OF_YEAR_ISO8601: datePart(
    'Week of the year of date A (ISO 8601)',
    (parts) => weekDate(parts, ISO_WEEKS).week,
  ),
  YEAR_OF_DATE_ISO8601: datePart(
    'Year of the ISO 8601 week of date A',
    (parts) => weekDate(parts, ISO_WEEKS).year,
  ),
  DAY_OF_YEAR: datePart('Day of the year of date A', dayOfYear),
  DAY_OF_MONTH: datePart('Day of the month of date A', ({ day }) => day),
  DAY_OF_WEEK: datePart('Day of the week of date A (Sunday is 1)', ({ dayNumber }) => dayOfWeek(dayNumber)),
  HOUR_OF_DAY: datePart('Hour of date A', ({ hour }) => hour, true),
  MINUTE_OF_HOUR: datePart('Minute of date A', ({ minute }) => minute),
  SECOND_OF_MINUTE: datePart('Second of date A', ({ second }) => second),
  REMOVE_TIME_FROM_DATE: changed('Date A at midnight', startOfDay),
  FIRST_DAY_OF_MONTH: changed('First day of the month of date A', (instant) =>
    withDayOfMonth(instant, () => 1),
  ),
  LAST_DAY_OF_MONTH: changed('Last day of the month of date A', (instant) =>
    withDayOfMonth(instant, ({ year, month }) => lastDayOfMonth(year, month)),
  ),
  ADD_MONTHS: adding('months', addMonths),
  ADD_DAYS: adding('days', addDays),
  ADD_HOURS: adding('hours', (instant, count) => instant + count * HOUR),
  ADD_MINUTES: adding('minutes', (instant, count) => instant + count * MINUTE),
  ADD_SECONDS: adding('seconds', (instant, count) => instant + count * 1000),
  ADD_TIME_TO_DATE: { label: 'Date A + time B (HH:mm:ss)', arity: 2, plan: addTime },
  DATE_DIFF: difference('days', wholeUnits(DAY)),
  DATE_WORKING_DIFF: difference('weekdays, counting both', workingDays),
  DATE_DIFF_HR: difference('hours', wholeUnits(HOUR)),
  DATE_DIFF_MN: difference('minutes', wholeUnits(MINUTE)),
  DATE_DIFF_SEC: difference('seconds', wholeUnits(1000)),
  DATE_DIFF_MSEC: difference('milliseconds', wholeUnits(1)),
} satisfies Record<string, Calculation>;
