// Time zones as the letters z, Z and X of a date mask show them.
import { DAY, HOUR, MINUTE, standardOffset, timeZone, type TimeZone } from './time-zone';

/** The abbreviations that dates may hold, for standard and summer time, with a zone that uses them. */
const ABBREVIATED_ZONES: readonly (readonly [id: string, standard: string, summer?: string])[] = [
  ['UTC', 'UTC'],
  ['Europe/London', 'GMT', 'BST'],
  ['America/New_York', 'EST', 'EDT'],
  ['America/Chicago', 'CST', 'CDT'],
  ['America/Denver', 'MST', 'MDT'],
  ['America/Los_Angeles', 'PST', 'PDT'],
  ['America/Anchorage', 'AKST', 'AKDT'],
  ['America/Halifax', 'AST', 'ADT'],
  ['America/St_Johns', 'NST', 'NDT'],
  ['Pacific/Honolulu', 'HST'],
  ['America/Sao_Paulo', 'BRT', 'BRST'],
  ['America/Buenos_Aires', 'ART', 'ARST'],
  ['America/Bogota', 'COT'],
  ['America/Lima', 'PET'],
  ['America/Santiago', 'CLT', 'CLST'],
  ['Europe/Lisbon', 'WET', 'WEST'],
  ['Europe/Paris', 'CET', 'CEST'],
  ['Europe/Athens', 'EET', 'EEST'],
  ['Europe/Moscow', 'MSK', 'MSD'],
  ['Africa/Lagos', 'WAT'],
  ['Africa/Maputo', 'CAT'],
  ['Africa/Nairobi', 'EAT'],
  ['Africa/Johannesburg', 'SAST'],
  ['Asia/Dubai', 'GST'],
  ['Asia/Karachi', 'PKT'],
  ['Asia/Kolkata', 'IST'],
  ['Asia/Bangkok', 'ICT'],
  ['Asia/Jakarta', 'WIB'],
  ['Asia/Singapore', 'SGT'],
  ['Asia/Hong_Kong', 'HKT'],
  ['Asia/Shanghai', 'CST', 'CDT'],
  ['Asia/Seoul', 'KST', 'KDT'],
  ['Asia/Tokyo', 'JST'],
  ['Australia/Perth', 'AWST', 'AWDT'],
  ['Australia/Adelaide', 'ACST', 'ACDT'],
  ['Australia/Sydney', 'AEST', 'AEDT'],
  ['Pacific/Auckland', 'NZST', 'NZDT'],
];

/** `+0100`, or with a separator `+01:00`. */
export function offsetText(offset: number, separator = ''): string {
  const minutes = Math.trunc(Math.abs(offset) / MINUTE);
  const twoDigits = (value: number): string => `${value}`.padStart(2, '0');
  return (offset < 0 ? '-' : '+') + twoDigits(Math.trunc(minutes / 60)) + separator + twoDigits(minutes % 60);
}

interface ZoneNames {
  readonly standardOffset: number;
  /** Standard, then summer. */
  readonly long: readonly string[];
  readonly short: readonly (string | undefined)[];
}

function longNames(zone: TimeZone, locale: string): string[] {
  const format = new Intl.DateTimeFormat([locale, 'en-US'], { timeZone: zone.id, timeZoneName: 'long' });
  const seasons = [Date.UTC(2024, 0, 15), Date.UTC(2024, 6, 15)];
  return seasons
    .sort((a, b) => zone.offsetAt(a) - zone.offsetAt(b))
    .map((instant) => format.formatToParts(instant).find(({ type }) => type === 'timeZoneName')?.value ?? '');
}

function findNames(zone: TimeZone, locale: string): ZoneNames {
  const offset = standardOffset(zone, Date.now());
  if (zone.fixedOffset !== undefined) {
    const id = (zone.id ?? '').replace('Etc/', '');
    if (id === 'UTC') return { standardOffset: 0, long: longNames(zone, locale), short: [id] };
    const short = id === 'GMT' ? id : `GMT${offsetText(offset, ':')}`;
    return { standardOffset: offset, long: [id === 'GMT' ? 'Greenwich Mean Time' : short], short: [short] };
  }
  // Zones that share a long name share its abbreviation.
  const [english] = longNames(zone, 'en-US');
  const twin = ABBREVIATED_ZONES.find(
    ([id]) =>
      standardOffset(timeZone(id), Date.now()) === offset && longNames(timeZone(id), 'en-US')[0] === english,
  );
  return { standardOffset: offset, long: longNames(zone, locale), short: twin?.slice(1) ?? [] };
}

const knownNames = new Map<string, ZoneNames>();

function namesOf(zone: TimeZone, locale: string): ZoneNames {
  const key = `${zone.id} ${locale}`;
  let names = knownNames.get(key);
  if (!names) knownNames.set(key, (names = findNames(zone, locale)));
  return names;
}

function isSummer(zone: TimeZone, instant: number): boolean {
  const offset = zone.offsetAt(instant);
  const dropsWithinAYear = (direction: number): boolean =>
    [60, 120, 180, 240, 300].some((days) => zone.offsetAt(instant + direction * days * DAY) < offset);
  return dropsWithinAYear(1) && dropsWithinAYear(-1);
}

export function zoneName(zone: TimeZone, instant: number, width: 'long' | 'short', locale: string): string {
  const name = namesOf(zone, locale)[width][isSummer(zone, instant) ? 1 : 0];
  return name ?? `GMT${offsetText(zone.offsetAt(instant), ':')}`;
}

/** Reads a zone's name at `at`. One that several zones use means `own`, if that is among them. */
export function matchZoneName(
  text: string,
  at: number,
  own: TimeZone,
  locale: string,
): { offset: number; end: number } | null {
  const rest = text.slice(at).toUpperCase();
  const indexIn = (names: readonly (string | undefined)[]): number =>
    names.findIndex((name) => name !== undefined && rest.startsWith(name.toUpperCase()));
  if (rest.startsWith('UTC')) return { offset: 0, end: at + 3 };
  const abbreviated = ABBREVIATED_ZONES.filter(([, ...names]) => indexIn(names) >= 0);
  const others = (abbreviated.length > 0 ? abbreviated : ABBREVIATED_ZONES).map(([id]) => id);
  for (const id of [own.id, ...others]) {
    const { standardOffset, long, short } = namesOf(timeZone(id), locale);
    for (const names of [long, short]) {
      const season = indexIn(names);
      if (season >= 0) return { offset: standardOffset + season * HOUR, end: at + names[season]!.length };
    }
  }
  return null;
}
