// The few Java classes that scripts written for Rhino commonly use. See bridge.ts for the rule of this folder.
import type { Bridge, Globals, Loose } from './bridge';

export function javaGlobals({ call, closed, date, list }: Bridge): Globals {
  /** Can be called with or without `new`, and gives the plain JavaScript value where there is one. */
  function javaClass(make: (...values: Loose[]) => Loose, statics: Globals = {}): Globals {
    return Object.assign(function (...values: Loose[]) {
      return Object(make(...values));
    }, statics);
  }
  function parser(kind: string, form: RegExp): (text: Loose, radix?: number) => number {
    return (text, radix = 10) => {
      const value = radix === 10 ? (form.test(text) ? Number(text) : NaN) : parseInt(text, radix);
      if (isNaN(value)) throw new Error(`'${text}' is not ${kind}`);
      return value;
    };
  }
  const parseWhole = parser('a whole number', /^[+-]?\d+$/);
  const parseDouble = parser('a number', /\d/);
  const toWhole = (value: Loose): number =>
    typeof value === 'string' ? parseWhole(value) : Math.trunc(value);
  const bytesOf = (bytes: Loose): number[] => Array.from(bytes);
  const toBoolean = (value: Loose): boolean => /^true$/i.test(value);
  const wholeStatics = {
    valueOf: toWhole,
    toString: (value: number, radix?: number) => value.toString(radix),
  };
  const printer = { println: (text: Loose = '') => call('log', 'Basic', String(text)) };
  const stream = { ...printer, print: printer.println };

  const builder = javaClass((start = '') => {
    let text = typeof start === 'number' ? '' : String(start);
    const self: Globals = closed('StringBuilder', {
      append: (more: Loose) => ((text += more), self),
      insert: (at: number, more: Loose) => ((text = text.slice(0, at) + more + text.slice(at)), self),
      reverse: () => ((text = [...text].reverse().join('')), self),
      setLength: (length: number) => void (text = text.slice(0, length)),
      toString: () => text,
      get length() {
        return text.length;
      },
    });
    return self;
  });

  const map = javaClass(() => {
    const entries = new Map();
    const get = (key: Loose): Loose => entries.get(key) ?? null;
    return closed('HashMap', {
      get,
      getOrDefault: (key: Loose, otherwise: Loose) => (entries.has(key) ? get(key) : otherwise),
      put: (key: Loose, value: Loose) => [get(key), entries.set(key, value)][0],
      remove: (key: Loose) => [get(key), entries.delete(key)][0],
      containsKey: (key: Loose) => entries.has(key),
      keySet: () => list([...entries.keys()]),
      values: () => list([...entries.values()]),
      size: () => entries.size,
      isEmpty: () => entries.size === 0,
      clear: () => entries.clear(),
    });
  });

  const dateFormat = javaClass((pattern: string, locale?: Loose) => {
    const options = { locale: locale && String(locale), timeZone: '', lenientDate: true };
    return closed('SimpleDateFormat', {
      format: (value: Date) => call('formatDate', +value, String(pattern), options),
      parse: (text: string) => date(call('parseDate', String(text), String(pattern), options)),
      setLenient: (lenient: boolean) => void (options.lenientDate = lenient),
      setTimeZone: (zone: string) => void (options.timeZone = zone),
    });
  });

  const calendarUnits: Globals = {
    1: 'FullYear',
    2: 'Month',
    5: 'Date',
    11: 'Hours',
    12: 'Minutes',
    13: 'Seconds',
    14: 'Milliseconds',
  };
  function calendar(): Globals {
    let now: Loose = new Date();
    const unit = (field: number): string => {
      if (!calendarUnits[field]) throw new Error(`The calendar field ${field} cannot be used so`);
      return calendarUnits[field];
    };
    const get = (field: number): number => (field === 7 ? now.getDay() + 1 : now[`get${unit(field)}`]());
    return closed('Calendar', {
      get,
      set: (field: number, ...values: number[]) =>
        void (values.length === 1
          ? now[`set${unit(field)}`](values[0])
          : [
              now.setFullYear(field, values[0], values[1]),
              values.length > 2 && now.setHours(...values.slice(2)),
            ]),
      add(field: number, amount: number) {
        if (field <= 2) now = new Date(call('addMonths', +now, field === 1 ? 12 * amount : amount));
        else now[`set${unit(field === 7 ? 5 : field)}`](get(field === 7 ? 5 : field) + amount);
      },
      getTime: () => date(+now),
      getTimeInMillis: () => +now,
      setTime: (value: Date) => void (now = new Date(+value)),
      setTimeInMillis: (millis: number) => void (now = new Date(millis)),
    });
  }

  const mathNames =
    'PI E abs ceil floor round sqrt cbrt pow exp log log10 min max random sin cos tan asin acos atan atan2';
  const classes: Globals = {
    'java.lang.System': {
      out: stream,
      err: stream,
      currentTimeMillis: () => Date.now(),
      nanoTime: () => Date.now() * 1e6,
      lineSeparator: () => '\n',
      getProperty: (name: string, otherwise = null) => call('variable', String(name)) ?? otherwise,
    },
    'java.lang.Thread': { sleep: (millis: number) => call('sleep', +millis) },
    'java.lang.Math': Object.fromEntries(mathNames.split(' ').map((name) => [name, (Math as Loose)[name]])),
    'java.lang.String': javaClass(
      (text = '', encoding = '') =>
        typeof text === 'object' && ArrayBuffer.isView(text)
          ? call('text', bytesOf(text), `${encoding}`)
          : String(text),
      {
        valueOf: String,
        format: (pattern: string, ...values: Loose[]) => call('format', pattern, ...values),
      },
    ),
    'java.lang.StringBuilder': builder,
    'java.lang.StringBuffer': builder,
    'java.lang.Long': javaClass(toWhole, { ...wholeStatics, parseLong: parseWhole }),
    'java.lang.Integer': javaClass(toWhole, {
      ...wholeStatics,
      parseInt: parseWhole,
      toHexString: (value: number) => (value >>> 0).toString(16),
      MAX_VALUE: 2 ** 31 - 1,
      MIN_VALUE: -(2 ** 31),
    }),
    'java.lang.Double': javaClass(parseDouble, { valueOf: parseDouble, parseDouble, isNaN }),
    'java.lang.Boolean': javaClass(toBoolean, {
      valueOf: toBoolean,
      parseBoolean: toBoolean,
      TRUE: true,
      FALSE: false,
    }),
    'java.lang.Exception': javaClass((message) => new Error(message)),
    'java.lang.RuntimeException': javaClass((message) => new Error(message)),
    'java.util.UUID': { randomUUID: () => call('uuid') },
    'java.util.Date': javaClass((millis = Date.now()) => date(+millis)),
    'java.sql.Timestamp': javaClass((millis) => date(+millis, 0)),
    'java.util.Calendar': {
      getInstance: calendar,
      ...{ YEAR: 1, MONTH: 2, DATE: 5, DAY_OF_MONTH: 5, DAY_OF_WEEK: 7 },
      ...{ HOUR_OF_DAY: 11, MINUTE: 12, SECOND: 13, MILLISECOND: 14 },
    },
    'java.util.Base64': {
      getEncoder: () =>
        closed('Encoder', { encodeToString: (bytes: Loose) => call('toBase64', bytesOf(bytes)) }),
      getDecoder: () =>
        closed('Decoder', { decode: (text: Loose) => Int8Array.from(call('fromBase64', `${text}`)) }),
    },
    'java.nio.charset.StandardCharsets': { UTF_8: 'UTF-8', ISO_8859_1: 'ISO-8859-1', US_ASCII: 'US-ASCII' },
    'java.text.Normalizer': {
      Form: { NFC: 'NFC', NFD: 'NFD', NFKC: 'NFKC', NFKD: 'NFKD' },
      normalize: (text: Loose, form: string) => `${text}`.normalize(form),
    },
    'java.util.TimeZone': { getTimeZone: String },
    'java.util.Locale': javaClass((...parts) => parts.join('_'), {
      US: 'en_US',
      ENGLISH: 'en',
      UK: 'en_GB',
      FRENCH: 'fr',
      GERMAN: 'de',
    }),
    'java.util.ArrayList': javaClass((items) => list(Array.isArray(items) ? items.slice() : [])),
    'java.util.HashMap': map,
    'java.util.LinkedHashMap': map,
    'java.text.SimpleDateFormat': dateFormat,
    'java.text.DecimalFormat': javaClass((pattern: string) =>
      closed('DecimalFormat', {
        format: (value: number) => call('formatNumber', String(+value), String(pattern)),
        parse: (text: string) => Number(call('parseNumber', String(text), String(pattern))),
      }),
    ),
    'java.net.URLEncoder': {
      encode: (text: string) =>
        encodeURIComponent(text)
          .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
          .replaceAll('%20', '+'),
    },
    'java.net.URLDecoder': {
      decode: (text: string) => decodeURIComponent(String(text).replaceAll('+', ' ')),
    },
    'org.apache.hop.core.row.RowDataUtil': {
      allocateRowData: (size: number) => Array(size).fill(null),
      createResizedCopy: (row: Loose[], size: number) =>
        Array.from({ length: size }, (_, at) => row[at] ?? null),
    },
  };

  function javaPackage(prefix: string): Globals {
    const members: Globals = {};
    for (const name of Object.keys(classes).filter((each) => each.startsWith(prefix))) {
      const [step] = name.slice(prefix.length).split('.');
      members[step] ??=
        name === prefix + step ? closed(name, classes[name]) : javaPackage(`${prefix}${step}.`);
    }
    return closed(prefix.slice(0, -1) || 'Packages', members);
  }
  const Packages = javaPackage('');
  return {
    Packages,
    java: Packages.java,
    org: Packages.org,
    ...Object.fromEntries(['javax', 'com', 'net', 'edu'].map((name) => [name, javaPackage(`${name}.`)])),
    Java: closed('Java', {
      type: (name: string) => name.split('.').reduce((part, step) => part[step], Packages),
    }),
  };
}

/** Gives strings and numbers the methods that they have where Hop hands out Java's own. */
export function addJavaMethods({ call }: Bridge): void {
  const isText = (value: Loose): boolean => typeof value === 'string' || value instanceof String;
  /** A pattern as what JavaScript's `replaceAll` takes: itself where it is plain text, or else a translation. */
  const searches = new Map<string, string | RegExp>();
  function newSearch(pattern: string): string | RegExp {
    if (searches.size > 1000) searches.clear();
    const isPlain = !/[\\^$.|?*+()[\]{}]/.test(pattern);
    const search = isPlain ? pattern : new RegExp(...(call('regex', pattern) as [string, string]));
    searches.set(pattern, search);
    return search;
  }
  const textMethods: ThisType<string> & Globals = {
    equals(other: Loose) {
      return other !== null && String(this) === String(other);
    },
    equalsIgnoreCase(other: Loose) {
      return other !== null && this.toLowerCase() === String(other).toLowerCase();
    },
    contains: String.prototype.includes,
    isEmpty() {
      return this.length === 0;
    },
    compareTo(other: string) {
      return call('compareTexts', String(this), String(other));
    },
    matches(pattern: string) {
      return call('matchWhole', String(this), String(pattern)) !== null;
    },
    replaceFirst(pattern: string, replacement: string) {
      return call('replace', String(this), String(pattern), String(replacement), true);
    },
    getBytes(encoding = '') {
      return Int8Array.from(call('bytes', String(this), `${encoding}`));
    },
    // JavaScript has these three too, with other meanings. source.ts picks them where a string is Java's.
    $$replaceAll(pattern: Loose, replacement: Loose) {
      if (typeof pattern !== 'string' || typeof replacement !== 'string')
        return this.replaceAll(pattern, replacement);
      if (replacement.includes('$') || replacement.includes('\\'))
        return call('replace', this, pattern, replacement);
      const search = searches.get(pattern) ?? newSearch(pattern);
      return typeof search === 'string'
        ? this.replaceAll(search, replacement)
        : this.replace(search, replacement);
    },
    $$replace(wanted: Loose, replacement: Loose) {
      return isText(wanted) ? this.replaceAll(wanted, () => replacement) : this.replace(wanted, replacement);
    },
    $$split(pattern: Loose, limit = 0) {
      return isText(pattern) ? call('split', String(this), pattern, limit) : this.split(pattern);
    },
  };
  const numberMethods: ThisType<number> & Globals = {
    equals(other: Loose) {
      return other !== null && +this === +other;
    },
    doubleValue: Number.prototype.valueOf,
    longValue() {
      return Math.trunc(this);
    },
    intValue() {
      return this | 0;
    },
  };
  const add = (target: object, methods: Globals): void => {
    for (const name in methods)
      Object.defineProperty(target, name, { value: methods[name], writable: true, configurable: true });
  };
  add(String.prototype, textMethods);
  add(Number.prototype, numberMethods);
  add(Boolean.prototype, { booleanValue: Boolean.prototype.valueOf });
}
