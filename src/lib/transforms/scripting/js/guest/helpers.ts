// Hop's functions for text, numbers and logic. They run in the sandbox: see formats/script/guest/bridge.ts.
import type { Bridge, Globals, Loose } from '$lib/formats/script/guest/bridge';

export function textHelpers({ call }: Bridge): Globals {
  const onText =
    (change: (text: string, ...rest: Loose[]) => unknown) => (value: Loose, a: Loose, b: Loose) =>
      value === null || value === undefined ? value : change(`${value}`, a, b);
  // These take a null as the word, as Hop's do.
  const edited = (name: string) => (value: Loose) => call('edit', name, String(value));

  function padding(text: string, filler: Loose, size: number): string {
    const unit = `${filler}`;
    if (unit === '') throw new Error('The text to pad with is empty');
    const missing = (size | 0) - text.length;
    return missing > 0 ? unit.repeat((missing + unit.length - 1) / unit.length) : '';
  }

  return {
    // Written out, since a second call costs more than the work.
    trim: (value: Loose) => (value == null ? value : `${value}`.trim()),
    ltrim: (value: Loose) => (value == null ? value : `${value}`.trimStart()),
    rtrim: (value: Loose) => (value == null ? value : `${value}`.trimEnd()),
    upper: (value: Loose) => (value == null ? value : `${value}`.toUpperCase()),
    lower: (value: Loose) => (value == null ? value : `${value}`.toLowerCase()),
    lpad: onText((text, filler, size) => padding(text, filler, size) + text),
    rpad: onText((text, filler, size) => text + padding(text, filler, size)),
    substr: onText((text, from, length = text.length) => {
      const start = Math.round(from);
      if (!(start >= 0 && start <= text.length)) throw new RangeError(`'${text}' has no position ${start}`);
      return text.slice(start, start + Math.max(0, Math.round(length)));
    }),
    replace(value: Loose, ...pairs: Loose[]) {
      if (pairs.length % 2 === 1) throw new Error('replace needs a replacement for each pattern');
      if (value === null || value === undefined) return value;
      let text: Loose = `${value}`;
      for (let at = 0; at < pairs.length; at += 2)
        text = text.$$replaceAll(`${pairs[at]}`, `${pairs[at + 1]}`);
      return text;
    },
    indexOf: (text: Loose, wanted: Loose, from = 0) => (text === null ? -1 : `${text}`.indexOf(wanted, from)),
    fillString: onText((character, count) => {
      if (character.length !== 1) throw new Error('fillString takes one character');
      return character.repeat(Math.max(0, count));
    }),
    getOcuranceString: (text: Loose, pattern: Loose) =>
      text === null || pattern === null ? 0 : call('countMatches', `${text}`, `${pattern}`),
    getDigitsOnly: (value: Loose) => String(value).replace(/\P{Nd}+/gu, ''),
    removeDigits: (value: Loose) => String(value).replace(/\p{Nd}+/gu, ''),
    removeCRLF: onText((text) => text.replace(/[\r\n]+/g, '')),
    initCap: (value: Loose) =>
      String(value)
        .toLowerCase()
        .replace(/\p{L}[\p{L}\p{Nd}']*/gu, (word) => word[0].toUpperCase() + word.slice(1)),
    escapeXml: edited('escapeXml'),
    unEscapeXml: edited('unescapeXml'),
    escapeHtml: edited('escapeHtml'),
    unEscapeHtml: edited('unescapeHtml'),
    escapeSql: (value: Loose) => String(value).replaceAll("'", "''"),
    protectXmlCdata: (value: Loose) => `<![CDATA[${value}]]>`,
    str2RegExp: onText((text, pattern) => {
      const groups = call('matchWhole', text, `${pattern}`);
      return groups?.length > 1 ? groups.slice(1) : null;
    }),
    isRegExp: (text: Loose, ...patterns: Loose[]) =>
      text === null
        ? null
        : patterns.findIndex((pattern) => call('matchWhole', `${text}`, `${pattern}`)) + 1 || -1,
    isCodepage: onText((text, encoding) => call('canEncode', text, `${encoding}`)),
    isEmpty: (value: Loose) => value === null || value === undefined || `${value}` === '',
    isMailValid: (value: Loose) => /^.+@.+\.[a-z]+$/.test(value),
  };
}

export function numberHelpers({ call }: Bridge): Globals {
  const onNumber = (change: (value: number) => number) => (value: Loose) =>
    value === undefined ? value : value === null ? NaN : change(Number(value));
  const unlessAbsent = (give: (...values: Loose[]) => unknown) => (value: Loose, a: Loose, b: Loose) =>
    value === null || value === undefined ? value : give(value, a, b);
  const PLAIN = '#,##0.###';
  return {
    abs: onNumber(Math.abs),
    ceil: onNumber(Math.ceil),
    floor: onNumber(Math.floor),
    // As in Hop, it rounds down, not towards zero.
    trunc: unlessAbsent(Math.floor),
    num2str: unlessAbsent((value, pattern = PLAIN, locale = 'en') => {
      if (isNaN(value)) throw new Error(`'${value}' is not a number`);
      return pattern === null ? null : call('formatNumber', `${+value}`, `${pattern}`, `${locale}`);
    }),
    str2num: (text: Loose, pattern: Loose = PLAIN, locale = 'en') =>
      text === undefined
        ? text
        : text === null || pattern === null
          ? NaN
          : +call('parseNumber', `${text}`.trimStart(), `${pattern}`, `${locale}`),
    isNum: unlessAbsent((value) => !(value instanceof Date) && !isNaN(value)),
    isDate: unlessAbsent((value) => value instanceof Date),
    decode(value: Loose, ...choices: Loose[]) {
      if (value === null || value === undefined) return value;
      for (let at = 0; at + 1 < choices.length; at += 2)
        if (value.valueOf() === choices[at]?.valueOf()) return choices[at + 1];
      return choices.length % 2 === 1 ? choices.at(-1) : value;
    },
    LuhnCheck(value: Loose) {
      const digits = [...String(value)]
        .reverse()
        .map((digit, at) => (at % 2 ? +'0246813579'[+digit] : +digit));
      return digits.length > 0 && digits.reduce((sum, digit) => sum + digit, 0) % 10 === 0;
    },
  };
}
