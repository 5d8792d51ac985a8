// The answers are those of Java 25's SimpleDateFormat and GregorianCalendar.
import { addDays, addMonths, civilDate, dayNumberOf } from '$lib/data/masks/calendar';
import { formatDate } from '$lib/data/masks/date-format';
import { compileDateMask } from '$lib/data/masks/date-mask';
import { parseDate } from '$lib/data/masks/date-parse';
import { timeZone } from '$lib/data/masks/time-zone';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const isoText = (instant) => (instant === undefined ? null : new Date(instant).toISOString());

test.each([
  [
    'G y yy M MMM MMMM d E EEEE u',
    'UTC',
    'en_US',
    '2021-01-03T00:05Z',
    'AD 2021 21 1 Jan January 3 Sun Sunday 7',
  ],
  ['H k K h a m s S SSSS', 'UTC', 'en_US', '2021-01-03T00:05:09.007Z', '0 24 0 12 AM 5 9 7 0007'],
  ['Y w W F D', 'UTC', 'en_US', '2024-12-30T12:00Z', '2025 1 5 5 365'],
  ['Y w W', 'UTC', 'de_DE', '2021-01-03T12:00Z', '2020 53 0'],
  ['EEE d MMM', 'UTC', 'fr_FR', '2024-02-29T12:00Z', 'jeu. 29 févr.'],
  ['d MMMM, LLLL', 'UTC', 'ru_RU', '2024-02-29T12:00Z', '29 февраля, февраль'],
  ['HH:mm z Z X XXX', 'Europe/Paris', 'en_US', '2024-07-01T12:00Z', '14:00 CEST +0200 +02 +02:00'],
  ['zzzz z', 'America/New_York', 'en_US', '2024-01-01T12:00Z', 'Eastern Standard Time EST'],
  ['z XX', 'Asia/Kolkata', 'en_US', '2024-01-01T12:00Z', 'IST +0530'],
  ['z X', 'UTC', 'en_US', '2024-01-01T12:00Z', 'UTC Z'],
  ['HH:mm z', 'GMT+2', 'en_US', '2024-01-01T12:00Z', '14:00 GMT+02:00'],
  ['HH:mm:ss', 'Europe/Paris', 'en_US', '1905-01-01T12:00Z', '12:09:21'],
  ['HH:mm:ss', 'Europe/Paris', 'en_US', '1805-01-01T12:00Z', '13:00:00'],
  ['yyyy-MM-dd', 'UTC', 'en_US', '1582-10-14T12:00Z', '1582-10-04'],
  ['yyyy-MM-dd G', 'UTC', 'en_US', '-000043-03-13T12:00Z', '0044-03-15 BC'],
  ["h 'o''clock'", 'UTC', 'en_US', '2024-01-01T12:00Z', "12 o'clock"],
])('%s in %s and %s prints %s as %s', (mask, timeZone, locale, instant, text) => {
  expect(formatDate(Date.parse(instant), compileDateMask(mask, { timeZone, locale }))).toBe(text);
});

test.each([
  ['yyyy-MM-dd', '2024-2-3 and more', '2024-02-02T23:00:00.000Z', '2024-02-02T23:00:00.000Z'],
  ['yyyy-MM-dd', '2023-02-29', null, '2023-02-28T23:00:00.000Z'],
  ['yyyy-MM-dd', '24-02-03', '0024-01-31T23:00:00.000Z', '0024-01-31T23:00:00.000Z'],
  ['yyyy-MM-dd', '1582-10-10', null, '1582-10-19T23:00:00.000Z'],
  ['yyyy-MM-dd', '1500-02-29', '1500-03-09T23:00:00.000Z', '1500-03-09T23:00:00.000Z'],
  ['dd/MM/yy', '03/02/24', '2024-02-02T23:00:00.000Z', '2024-02-02T23:00:00.000Z'],
  ['dd/MM/yy', '03/02/99', '1999-02-02T23:00:00.000Z', '1999-02-02T23:00:00.000Z'],
  ['dd/MM/yy', '03/02/4', '0004-01-31T23:00:00.000Z', '0004-01-31T23:00:00.000Z'],
  ['yyyyMMdd', '2024023', '2024-02-02T23:00:00.000Z', '2024-02-02T23:00:00.000Z'],
  ['yyyyMMddHH', '202402', null, null],
  ['yyyy-MM-dd HH:mm', '2024-03-31 02:30', null, '2024-03-31T01:30:00.000Z'],
  ['yyyy-MM-dd HH:mm', '2024-10-27 02:30', '2024-10-27T01:30:00.000Z', '2024-10-27T01:30:00.000Z'],
  ['d MMM yyyy h:mm a', '3 february 2024 12:05 am', '2024-02-02T23:05:00.000Z', '2024-02-02T23:05:00.000Z'],
  ['EEE yyyy-MM-dd', 'Mon 2024-02-03', null, '2024-02-02T23:00:00.000Z'],
  ['YYYY-MM-dd', '2024-06-15', '2023-12-30T23:00:00.000Z', '2023-12-30T23:00:00.000Z'],
  ['YYYY-ww-u', '2024-10-3', '2024-03-05T23:00:00.000Z', '2024-03-05T23:00:00.000Z'],
  ['yyyy-MM-DD', '2024-02-03', null, '2024-01-02T23:00:00.000Z'],
  ['yyyy-DDD', '2024-366', '2024-12-30T23:00:00.000Z', '2024-12-30T23:00:00.000Z'],
  ['HH:mmXXX', '10:00-03:30', '1970-01-01T13:30:00.000Z', '1970-01-01T13:30:00.000Z'],
  ['HH:mmX', '10:00Z', '1970-01-01T10:00:00.000Z', '1970-01-01T10:00:00.000Z'],
  ['HH:mm z', '10:00 PDT', '1970-01-01T17:00:00.000Z', '1970-01-01T17:00:00.000Z'],
  ['HH:mm Z', '10:00 GMT+1:30', '1970-01-01T08:30:00.000Z', '1970-01-01T08:30:00.000Z'],
  ['HH:mm', '24:00', null, '1970-01-01T23:00:00.000Z'],
  ['ss.SSS', '01.5', '1969-12-31T23:00:01.005Z', '1969-12-31T23:00:01.005Z'],
])('%s reads %s in Paris as %s, or leniently as %s', (mask, text, strict, lenient) => {
  const read = (lenientDate) =>
    parseDate(text, compileDateMask(mask, { timeZone: 'Europe/Paris', lenientDate }));
  expect([false, true].map((lenientDate) => isoText(read(lenientDate)?.instant))).toEqual([strict, lenient]);
});

test.each([
  ['months', 1, '2024-01-31T11:00Z', '2024-02-29T11:00:00.000Z'],
  ['months', -13, '2024-07-31T11:00Z', '2023-06-30T11:00:00.000Z'],
  ['days', 1, '2024-03-30T11:00Z', '2024-03-31T10:00:00.000Z'],
  ['days', 1, '2024-03-30T01:30Z', '2024-03-31T00:30:00.000Z'],
  ['days', -1, '2024-10-27T11:00Z', '2024-10-26T10:00:00.000Z'],
])('adding %s (%i) to %s in Paris gives %s', (unit, count, instant, sum) => {
  const add = unit === 'days' ? addDays : addMonths;
  expect(isoText(add(Date.parse(instant), count, timeZone('Europe/Paris')))).toBe(sum);
});

test('every day has one date', () => {
  fc.assert(
    fc.property(fc.integer({ min: -2e6, max: 3e6 }), (dayNumber) => {
      const { year, month, day } = civilDate(dayNumber);
      expect(dayNumberOf(year, month, day)).toBe(dayNumber);
    }),
    { numRuns: 2000 },
  );
});

test('what is wrong with a mask, zone, locale or date is named', () => {
  expect(() => compileDateMask('yyyy-MM-ddTHH')).toThrow('T means nothing');
  expect(() => compileDateMask('y', { timeZone: 'Mars/Base' })).toThrow("no time zone 'Mars/Base'");
  expect(() => compileDateMask('y', { locale: 'French' })).toThrow("no locale 'French'");
  expect(() => formatDate(9e18, compileDateMask('Y'))).toThrow('270,000 years');
});
