// The Java classes that an expression can use.
import { dateParts, dayNumberOf, dayOfWeek, type DateParts } from '$lib/data/masks/calendar';
import { DAY, instantOfWallTime, timeZone } from '$lib/data/masks/time-zone';
import { printDate, printNumber, readDate, readNumber, regexOf } from '$lib/formats/script/java-strings';
import { readMembers, type Member, type Members } from './members';
import { BIG_DECIMAL, boxMembers, MATH, MATH_CONTEXT, NUMBER, ROUNDING_MODE } from './number-classes';
import { CHARACTER, STRING, STRING_BUILDER, STRING_UTILS } from './text-classes';
import { areEqual, BOXES, textOf, type Dynamic, type JavaDate, type JavaType } from './types';

const part =
  (of: (parts: DateParts) => number) =>
  ({ millis }: JavaDate) =>
    of(dateParts(millis));
const compareDates = (a: JavaDate, b: JavaDate): number =>
  Math.sign(a.millis - b.millis || (a.nanos ?? 0) - (b.nanos ?? 0));
const parseBoolean = (text: string | null): boolean => text?.toLowerCase() === 'true';

const DATE: Members = {
  'static new():Date': () => ({ millis: Date.now() }),
  'static new(long):Date': (millis) => ({ millis: Number(millis) }),
  'static new(int,int,int):Date': (year, month, day) => {
    const months = (1900 + year) * 12 + month;
    const first = dayNumberOf(Math.floor(months / 12), (months % 12) + 1, 1);
    return { millis: instantOfWallTime((first + day - 1) * DAY, timeZone()) };
  },
  'getTime():long': ({ millis }) => BigInt(millis),
  'before(Date):boolean': (a, b) => compareDates(a, b) < 0,
  'after(Date):boolean': (a, b) => compareDates(a, b) > 0,
  'compareTo(Date):int': compareDates,
  'getYear():int': part(({ year }) => year - 1900),
  'getMonth():int': part(({ month }) => month - 1),
  'getDate():int': part(({ day }) => day),
  'getDay():int': part(({ dayNumber }) => dayOfWeek(dayNumber) - 1),
  'getHours():int': part(({ hour }) => hour),
  'getMinutes():int': part(({ minute }) => minute),
  'getSeconds():int': part(({ second }) => second),
};

const LOCALES = {
  ROOT: 'en',
  US: 'en_US',
  ENGLISH: 'en',
  UK: 'en_GB',
  FRENCH: 'fr',
  FRANCE: 'fr_FR',
  GERMAN: 'de',
  GERMANY: 'de_DE',
};

const CLASSES: Readonly<Record<string, Members>> = {
  'java.lang.Object': {
    'toString():String': (value) => textOf(value, 'Object'),
    'equals(Object):boolean': areEqual,
  },
  'java.lang.String': STRING,
  'java.lang.StringBuilder': STRING_BUILDER,
  'java.lang.StringBuffer': STRING_BUILDER,
  'java.lang.Character': CHARACTER,
  'java.lang.Number': NUMBER,
  'java.lang.Math': MATH,
  ...Object.fromEntries(
    ['byte', 'short', 'int', 'long', 'float', 'double'].map((type) => [
      `java.lang.${BOXES[type]}`,
      boxMembers(type),
    ]),
  ),
  'java.lang.Boolean': {
    'static TRUE:Boolean': () => true,
    'static FALSE:Boolean': () => false,
    'static new(boolean):Boolean': (value) => value,
    'static new(String?):Boolean': parseBoolean,
    'static valueOf(boolean):Boolean': (value) => value,
    'static valueOf(String?):Boolean': parseBoolean,
    'static parseBoolean(String?):boolean': parseBoolean,
    'static toString(boolean):String': String,
    'booleanValue():boolean': (value) => value,
  },
  // `getProperty` is added where the variables are known.
  'java.lang.System': {
    'static currentTimeMillis():long': () => BigInt(Date.now()),
    'static lineSeparator():String': () => '\n',
  },
  'java.math.BigDecimal': BIG_DECIMAL,
  'java.math.RoundingMode': ROUNDING_MODE,
  'java.math.MathContext': MATH_CONTEXT,
  'java.util.Date': DATE,
  'java.sql.Timestamp': {
    'static new(long):Timestamp': (millis) => ({ millis: Number(millis), nanos: 0 }),
    'getNanos():int': (date) => dateParts(date.millis).millisecond * 1e6 + date.nanos,
  },
  'java.util.UUID': { 'static randomUUID():UUID': () => crypto.randomUUID() },
  'java.util.Locale': {
    ...Object.fromEntries(
      Object.entries(LOCALES).map(([name, code]) => [`static ${name}:Locale`, () => code]),
    ),
    'static new(String...):Locale': (...parts) => parts.join('_'),
  },
  'java.util.Objects': {
    'static equals(Object,Object):boolean': areEqual,
    'static isNull(Object):boolean': (value) => value === null,
    'static nonNull(Object):boolean': (value) => value !== null,
    'static toString(Object):String': (value) => textOf(value, 'Object'),
    'static toString(Object,String?):String': (value, otherwise) =>
      value ? textOf(value, 'Object') : otherwise,
  },
  'java.util.Arrays': {
    'static asList(String[]):List': (texts: string[]) => texts.map((value) => ({ type: 'String', value })),
    'static asList(Object...):List': (...items) => items,
  },
  'java.util.List': {
    'contains(Object):boolean': (items: Dynamic[], wanted) => items.some((item) => areEqual(item, wanted)),
    'indexOf(Object):int': (items: Dynamic[], wanted) => items.findIndex((item) => areEqual(item, wanted)),
    'size():int': (items) => items.length,
  },
  'java.util.regex.Pattern': {
    'static matches(String,String):boolean': (pattern, text) => regexOf(pattern).matches(text),
  },
  'java.text.SimpleDateFormat': {
    'static new(String):SimpleDateFormat': (pattern) => ({ pattern }),
    'static new(String,Locale):SimpleDateFormat': (pattern, locale) => ({ pattern, locale }),
    'format(Date):String': ({ pattern, locale }, { millis }) => printDate(millis, pattern, { locale }),
    'parse(String):Date': ({ pattern, locale }, text) => ({ millis: readDate(text, pattern, { locale }) }),
  },
  'java.text.DecimalFormat': {
    'static new(String):DecimalFormat': (pattern) => pattern,
    'format(Number):String': (pattern, { value }) => printNumber(value, pattern),
    'parse(String):Number': (pattern, text) => {
      const value = readNumber(text, pattern);
      return Number.isSafeInteger(value) ? { type: 'Long', value: BigInt(value) } : { type: 'Double', value };
    },
  },
  'org.apache.commons.lang3.StringUtils': STRING_UTILS,
  'org.apache.commons.lang.StringUtils': STRING_UTILS,
  HopFunctions: { 'static nvl(String?,String?):String': (text, otherwise) => text || otherwise },
};

const simpleName = (name: string): JavaType => name.slice(name.lastIndexOf('.') + 1);
const MEMBERS = new Map(
  Object.entries(CLASSES).map(([name, members]) => [simpleName(name), readMembers(members)]),
);

/** As each must be written. */
export const CLASS_NAMES = Object.keys(CLASSES).map((name) => name.replace('java.lang.', ''));

export function classNamed(name: string): JavaType | undefined {
  return CLASS_NAMES.includes(name) || Object.hasOwn(CLASSES, name) ? simpleName(name) : undefined;
}

export function membersOf(type: JavaType): readonly Member[] {
  return MEMBERS.get(type) ?? [];
}
