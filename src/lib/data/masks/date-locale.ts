// The names in dates. English ones are written out, so that the usual run never starts Intl.
import { UserError } from '../errors';
import { US_WEEKS, type WeekRule } from './calendar';

export interface Names {
  readonly long: readonly string[];
  readonly short: readonly string[];
}

export interface DateLocale {
  readonly tag: string;
  readonly months: Names;
  /** As in a heading, for languages that inflect a month within a date. */
  readonly standaloneMonths: Names;
  /** From Sunday. */
  readonly weekdays: Names;
  readonly eras: Names;
  readonly halfDays: readonly string[];
  readonly weeks: WeekRule;
}

function englishNames(names: string): Names {
  const long = names.split(' ');
  return { long, short: long.map((name) => name.slice(0, 3)) };
}

const ENGLISH_MONTHS = englishNames(
  'January February March April May June July August September October November December',
);

const US_ENGLISH: DateLocale = {
  tag: 'en-US',
  months: ENGLISH_MONTHS,
  standaloneMonths: ENGLISH_MONTHS,
  weekdays: englishNames('Sunday Monday Tuesday Wednesday Thursday Friday Saturday'),
  eras: { long: ['BC', 'AD'], short: ['BC', 'AD'] },
  halfDays: ['AM', 'PM'],
  weeks: US_WEEKS,
};

// Unicode CLDR's week data, which Intl does not give in full.
const SUNDAY_REGIONS =
  'AG AS BD BR BS BT BW BZ CA CO DM DO ET GT GU HK HN ID IL IN IS JM JP KE KH KR LA MH MM MO MT MX MZ NI NP PA PE PH PK PR PT PY SA SG SV TH TT TW UM US VE VI WS YE ZA ZW';
const SATURDAY_REGIONS = 'AF BH DJ DZ EG IQ IR JO KW LY OM QA SD SY';
const FOUR_DAY_REGIONS =
  'AD AN AT AX BE BG CH CZ DE DK EE ES FI FJ FO FR GB GF GG GI GP GR HU IE IM IS IT JE LI LT LU MC MQ NL NO PL PT RE RU SE SJ SK SM VA';

function weekRuleOf(region: string | undefined): WeekRule {
  if (!region) return US_WEEKS;
  const firstDay = SUNDAY_REGIONS.includes(region) ? 1 : SATURDAY_REGIONS.includes(region) ? 7 : 2;
  return { firstDay, minimalDays: FOUR_DAY_REGIONS.includes(region) ? 4 : 1 };
}

function intlLocale(locale: Intl.Locale): DateLocale {
  const tag = locale.baseName;
  const partsOf = (type: string, options: Intl.DateTimeFormatOptions, instants: number[]): string[] => {
    const format = new Intl.DateTimeFormat([tag, 'en-US'], {
      ...options,
      timeZone: 'UTC',
      calendar: 'gregory',
    });
    return instants.map(
      (instant) => format.formatToParts(instant).find((part) => part.type === type)?.value ?? '',
    );
  };
  const bothWidths = (names: (width: 'long' | 'short') => string[]): Names => ({
    long: names('long'),
    short: names('short'),
  });
  const monthStarts = Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month, 1));
  const week = Array.from({ length: 7 }, (_, day) => Date.UTC(2023, 0, 1 + day));
  const standaloneMonths = bothWidths((month) => {
    const format = new Intl.DateTimeFormat([tag, 'en-US'], { month, timeZone: 'UTC', calendar: 'gregory' });
    return monthStarts.map((instant) => format.format(instant));
  });
  const months = bothWidths((month) =>
    // Some languages number the month beside a day, whatever is asked for.
    partsOf('month', { month, day: 'numeric' }, monthStarts).map((name, index) =>
      /^\d+$/.test(name) ? standaloneMonths[month][index] : name,
    ),
  );
  const eras = partsOf('era', { era: 'short', year: 'numeric' }, [Date.UTC(-1, 0), 0]);
  return {
    tag,
    months,
    standaloneMonths,
    weekdays: bothWidths((weekday) => partsOf('weekday', { weekday, month: 'long', day: 'numeric' }, week)),
    eras: { long: eras, short: eras },
    halfDays: partsOf('dayPeriod', { hour: 'numeric', hour12: true }, [
      Date.UTC(2023, 0, 1, 9),
      Date.UTC(2023, 0, 1, 15),
    ]),
    weeks: weekRuleOf(locale.region),
  };
}

const locales = new Map(['', 'en', 'en_US', 'en-US'].map((name) => [name, US_ENGLISH]));

/** Takes Java's spelling, such as `fr_FR`. With none it is US English. */
export function dateLocale(name = ''): DateLocale {
  let locale = locales.get(name);
  if (!locale) {
    const tag = name.replace(/_*#.*/, '').split(/[_-]/).slice(0, 2).join('-');
    if (!/^[a-z]{2,3}(-([a-z]{2}|[a-z]{4}|\d{3}))?$/i.test(tag)) {
      throw new UserError(`There is no locale '${name}'. Use a code such as en_US or fr_FR.`);
    }
    locales.set(name, (locale = intlLocale(new Intl.Locale(tag))));
  }
  return locale;
}
