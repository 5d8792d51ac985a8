// Hop's functions for dates. They run in the sandbox: see formats/script/guest/bridge.ts.
import type { Bridge, Globals, Loose } from '$lib/formats/script/guest/bridge';

export function dateHelpers({ call, date }: Bridge): Globals {
  const DAY = 86_400_000;
  const SHORT = 'M/d/yy, h:mm\u202fa';
  const UNITS: Globals = { hh: 3_600_000, mi: 60_000, ss: 1000 };

  function checked(value: Loose): Date {
    if (!(value instanceof Date)) throw new TypeError(`'${value}' is not a date`);
    return value;
  }
  /** `ifNull` is the result where any argument is null. */
  const onDate =
    (ifNull: unknown, give: (value: Date, ...rest: Loose[]) => unknown) =>
    (...values: Loose[]) =>
      values.includes(null)
        ? ifNull
        : values[0] === undefined
          ? undefined
          : give(checked(values.shift()), ...values);
  const wallTime = (value: Date): number => +value - value.getTimezoneOffset() * 60_000;
  const isWorkingDay = (value: Date): boolean => value.getDay() % 6 !== 0;
  const printed = (value: Date, pattern: string): number => +call('formatDate', +value, pattern);

  function plusDays(value: Date, days: number): Date {
    const moved = date(+value);
    moved.setDate(moved.getDate() + days);
    return moved;
  }

  function maskOptions(locale = 'en', timeZone = ''): object {
    if (`${locale}`.length !== 2) throw new Error(`'${locale}' is not a language code of two letters`);
    return { locale: `${locale}`.toLowerCase(), timeZone: `${timeZone}` };
  }

  function dateAdd(start: Date, unit: string, amount: number): Date {
    const count = Math.trunc(amount) || 0;
    const name = `${unit}`.toLowerCase();
    if (name === 'y' || name === 'm')
      return date(call('addMonths', +start, name === 'y' ? 12 * count : count));
    if (name === 'd' || name === 'w') return plusDays(start, name === 'w' ? 7 * count : count);
    if (name !== 'wd') return date(+start + count * (UNITS[name] ?? 0));
    let day = date(+start);
    for (let left = count; left > 0;) if (isWorkingDay((day = plusDays(day, 1)))) left--;
    return day;
  }

  function dateDiff(start: Date, until: Loose, unit: string): number {
    const end = checked(until);
    const name = `${unit}`.toLowerCase();
    const years = end.getFullYear() - start.getFullYear();
    if (name === 'y') return years;
    if (name === 'm') return 12 * years + end.getMonth() - start.getMonth();
    const span = wallTime(end) - wallTime(start);
    if (name !== 'wd') return Math.trunc(span / (UNITS[name] ?? (name === 'w' ? 7 * DAY : DAY))) || 0;
    // Counted from the second date towards the first, and never negative.
    const days = Math.ceil(Math.abs(span) / DAY);
    let count = 5 * Math.floor(days / 7);
    for (let step = 0; step < days % 7; step++)
      if (isWorkingDay(plusDays(end, span > 0 ? -step : step))) count++;
    return count;
  }

  return {
    year: onDate(NaN, (value) => value.getFullYear()),
    month: onDate(NaN, (value) => value.getMonth()),
    quarter: onDate(NaN, (value) => Math.floor(value.getMonth() / 3) + 1),
    week: onDate(NaN, (value) => printed(value, 'w')),
    getDayNumber: onDate(NaN, (value, unit) => {
      const name = `${unit}`.toLowerCase();
      return name === 'm'
        ? value.getDate()
        : name === 'w'
          ? value.getDay() + 1
          : printed(value, name === 'wm' ? 'F' : 'D');
    }),
    isWorkingDay: onDate(null, isWorkingDay),
    getNextWorkingDay: onDate(null, (value) => plusDays(value, value.getDay() >= 5 ? 8 - value.getDay() : 1)),
    getFiscalDate: onDate(null, (value, yearStart) => {
      const start = date(call('parseDate', `${yearStart}${value.getFullYear()}`, 'dd.MM.yyyy'));
      return plusDays(start, printed(value, 'D') - 1);
    }),
    dateAdd: onDate(null, dateAdd),
    dateDiff: onDate(NaN, dateDiff),
    truncDate: onDate(null, (value, level) => {
      if (!(level >= 0 && level <= 5)) throw new RangeError('The level of truncDate must be from 0 to 5');
      const cut: Loose = date(+value);
      const parts = ['Milliseconds', 'Seconds', 'Minutes', 'Hours', 'Date', 'Month'].slice(0, level + 1);
      for (const part of parts) cut[`set${part}`](part === 'Date' ? 1 : 0);
      return cut;
    }),
    date2str: onDate(null, (value, pattern = SHORT, locale, zone) =>
      call('formatDate', +value, `${pattern}`, maskOptions(locale, zone)),
    ),
    str2date: (text: Loose, pattern: Loose = SHORT, locale?: string, zone?: string) =>
      text === null || text === undefined || pattern === null
        ? null
        : date(
            call(
              'parseDate',
              `${text}`,
              pattern === SHORT ? SHORT.replace('\u202f', ' ') : `${pattern}`,
              maskOptions(locale, zone),
            ),
          ),
  };
}
