// Java's .properties files.

const ENTRY = /^((?:\\.|[^\s:=\\])*)\s*[:=]?\s*(.*)$/s;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

export function parseProperties(text: string): [name: string, value: string][] {
  return logicalLines(text).map((line) => {
    const [, name, value] = ENTRY.exec(line)!;
    return [unescape(name), unescape(value)];
  });
}

function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let continues = false;
  for (const line of text.split(/\r\n?|\n/).map((physical) => physical.trimStart())) {
    if (!continues && /^([#!]|$)/.test(line)) continue;
    const start: string = continues ? lines.pop()! : '';
    continues = /(?<!\\)(\\\\)*\\$/.test(line);
    lines.push(start + (continues ? line.slice(0, -1) : line));
  }
  return lines;
}

function unescape(text: string): string {
  return text.replace(/\\(u[\dA-Fa-f]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}
