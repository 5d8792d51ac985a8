// Excel's number formats as OpenDocument's styles, as far as those go: one section, and no conditions or colours.
import { isDateFormat } from './cells';
import { attributeOf, elements, escaped, withAttribute } from './draft';

const TOKEN =
  /"[^"]*"|\\.|\[[^\]]*\]|[_*].|am\/pm|y+|m+|d+|h+|s+(\.0+)?|[#0?][#0?,]*(\.[#0?]*)?(e[+-]0+)?|./gi;

function literal(token: string): string {
  const text = /^[_*]./.test(token) ? '' : token.replace(/^\\|^"|"$|^\[(?:\$([^-\]]*))?.*/g, '$1');
  return text && `<number:text>${escaped(text)}</number:text>`;
}

function datePart(token: string, at: number, tokens: readonly string[]): string {
  const code = token.toLowerCase().replace(/^\[([hms]+)\]$/, '$1');
  const part = (name: string, isLong: boolean, more = ''): string =>
    `<number:${name}${isLong ? ' number:style="long"' : ''}${more}/>`;
  const letter = (one: string): boolean => /^\[?[ymdhs]/i.test(one);
  const { length } = code;
  if (code === 'am/pm') return part('am-pm', false);
  if (code[0] === 'y') return part('year', length > 2);
  if (code[0] === 'd') return length > 2 ? part('day-of-week', length > 3) : part('day', length > 1);
  if (code[0] === 'h') return part('hours', length > 1);
  if (code[0] === 's')
    return part('seconds', code[1] === 's', ` number:decimal-places="${code.split('0').length - 1}"`);
  if (code[0] !== 'm') return literal(token);
  if (length > 2) return part('month', length > 3, ' number:textual="true"');
  const [before = '', after = ''] = [tokens.slice(0, at).findLast(letter), tokens.slice(at + 1).find(letter)];
  return part(/h/i.test(before) || /s/i.test(after) ? 'minutes' : 'month', length > 1);
}

function numberPart(token: string): string {
  if (token === '@') return '<number:text-content/>';
  if (!/^[#0?]/.test(token)) return literal(token);
  const [, whole, decimals = '', exponent] = /^([#0?,]*)\.?([#0?]*)(?:e.(0+))?/i.exec(token)!;
  const zeros = (digits: string): number => digits.split('0').length - 1;
  return (
    `<number:${exponent ? 'scientific-number' : 'number'} number:decimal-places="${decimals.length}" ` +
    `number:min-integer-digits="${zeros(whole)}"${whole.includes(',') ? ' number:grouping="true"' : ''}` +
    `${exponent ? ` number:min-exponent-digits="${exponent.length}"` : ''}/>`
  );
}

function dataStyle(name: string, format: string): string {
  const all: string[] = format.match(TOKEN) ?? [];
  const tokens = all.includes(';') ? all.slice(0, all.indexOf(';')) : all;
  const isDate = isDateFormat(format);
  const kind = isDate
    ? 'date'
    : tokens.includes('@')
      ? 'text'
      : tokens.includes('%')
        ? 'percentage'
        : 'number';
  const parts = tokens
    .map(isDate ? datePart : numberPart)
    .join('')
    .replaceAll('</number:text><number:text>', '');
  return `<number:${kind}-style style:name="${name}">${parts}</number:${kind}-style>`;
}

export class OdsStyles {
  /** For the file's automatic styles. */
  added = '';
  private readonly made = new Map<string, string>();
  private count = 0;

  constructor(private readonly content: string) {}

  private find(name: string | undefined): string | undefined {
    return this.content
      .match(elements('style:style'))
      ?.find((one) => attributeOf(one, 'style:name') === name);
  }

  /** Adds what `make` gives for a free name, and returns that. */
  add(make: (name: string) => string): string {
    let name: string;
    while (this.content.includes(`"${(name = `auto${++this.count}`)}"`));
    this.added += make(name);
    return name;
  }

  /** A style like `base`. An empty format leaves that one's, or if it has none gives it `fallback`. */
  derived(base: string | undefined, format: string, fallback = ''): string | undefined {
    if (/^(general)?$/i.test(format || fallback)) return base;
    const key = `${base} ${fallback} ${format}`;
    if (!this.made.has(key)) {
      const parent = base ? ` style:parent-style-name="${base}"` : '';
      const style = this.find(base) ?? `<style:style style:family="table-cell"${parent}/>`;
      const derive = (): string => {
        const data = this.add((name) => dataStyle(name, format || fallback));
        return this.add((name) =>
          withAttribute(withAttribute(style, 'style:data-style-name', data), 'style:name', name),
        );
      };
      this.made.set(key, !format && attributeOf(style, 'style:data-style-name') ? base! : derive());
    }
    return this.made.get(key);
  }
}
