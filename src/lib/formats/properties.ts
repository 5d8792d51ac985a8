// Java's .properties files, and INI files.

export type Entry = [name: string, value: string];

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const LETTERS = Object.fromEntries(Object.entries(ESCAPES).map(([letter, control]) => [control, letter]));
const LINE_BREAK = /\r\n?|\n/;

export function parseProperties(text: string): Entry[] {
  return logicalLines(text).map((line) => {
    let end = 0;
    while (end < line.length && !' \t\f:='.includes(line[end])) end += line[end] === '\\' ? 2 : 1;
    return [unescape(line.slice(0, end)), unescape(line.slice(end).replace(/^[ \t\f]*[:=]?[ \t\f]*/, ''))];
  });
}

function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let continues = false;
  for (const line of text.split(LINE_BREAK).map((physical) => physical.replace(/^[ \t\f]+/, ''))) {
    if (!continues && /^([#!]|$)/.test(line)) continue;
    const start: string = continues ? lines.pop()! : '';
    let backslashes = 0;
    while (line[line.length - 1 - backslashes] === '\\') backslashes++;
    continues = backslashes % 2 === 1;
    lines.push(start + (continues ? line.slice(0, -1) : line));
  }
  return lines;
}

function unescape(text: string): string {
  return text.replace(/\\(u[\dA-Fa-f]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** As Java stores them: sorted, and in ASCII. */
export function printProperties(entries: ReadonlyMap<string, string>, comments: readonly string[]): string {
  const remarks = comments.flatMap((comment) =>
    comment
      .split(LINE_BREAK)
      .map((line, index) => (index > 0 && /^[#!]/.test(line) ? '' : '#') + inAscii(line)),
  );
  const lines = [...entries.keys()]
    .sort()
    .map(
      (name) => `${escape(name).replaceAll(' ', '\\ ')}=${escape(entries.get(name)!).replace(/^ /, '\\ ')}`,
    );
  return [...remarks, ...lines, ''].join('\n');
}

function escape(text: string): string {
  return inAscii(text.replace(/[\\=:#!\t\n\r\f]/g, (special) => `\\${LETTERS[special] ?? special}`));
}

function inAscii(text: string): string {
  return text.replace(
    /[^\t -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

/** What Hop calls the entries above the first section. */
const NO_SECTION = '?';

/** Sections of one name are merged, and a name's last value holds. `${section/name}` stands for another value. */
export function parseIni(text: string): Map<string, Map<string, string>> {
  const sections = new Map<string, Map<string, string>>();
  const sectionNamed = (name: string): Map<string, string> =>
    sections.get(name) ?? sections.set(name, new Map()).get(name)!;
  let section = NO_SECTION;
  for (const line of text.split(LINE_BREAK).map((physical) => physical.trim())) {
    if (/^([#;]|$)/.test(line)) continue;
    if (line.startsWith('[') && line.endsWith(']')) {
      sectionNamed((section = line.slice(1, -1).trim()));
      continue;
    }
    const sign = `${line}=`.search(/[:=]/);
    sectionNamed(section).set(line.slice(0, sign).trim(), line.slice(sign + 1).trim());
  }
  for (const entries of sections.values())
    for (const [name, value] of entries) entries.set(name, withReferences(value, entries, sections));
  return sections;
}

// References to values that have references could otherwise double the text at each line.
const LONGEST_REFERRED = 1 << 16;

function withReferences(
  value: string,
  own: ReadonlyMap<string, string>,
  sections: ReadonlyMap<string, ReadonlyMap<string, string>>,
): string {
  return value.replace(
    /\$\{(?:([^{}/]+)\/)?([^{}/]+)\}/g,
    (reference, section: string | undefined, name: string) => {
      const found = (section ? sections.get(section) : own)?.get(name);
      return found === undefined || found.length > LONGEST_REFERRED ? reference : found;
    },
  );
}
