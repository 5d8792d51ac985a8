// No XML library keeps spacing, quoting and character references as written, which a lossless save needs.
import { UserError } from '$lib/data/errors';
import { NAMED_ENTITIES, referencedCode, type XmlDocument, type XmlElement, type XmlNode } from './tree';

const MAX_DEPTH = 200;
const NAME = String.raw`[A-Za-z_:\u00c0-\uffff][\w:.\-\u00b7\u00c0-\uffff]*`;
const START_TAG = new RegExp(String.raw`<(${NAME})(?:\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(/?)>`, 'y');
const END_TAG = new RegExp(String.raw`</(${NAME})\s*>`, 'y');
const REFERENCE = /&(?:(#x[\dA-Fa-f]+|#\d+|\w+);)?/g;

export function parseXml(source: string): XmlDocument {
  return new Parser(source).document();
}

class Parser {
  private at = 0;

  constructor(private readonly source: string) {}

  document(): XmlDocument {
    const before = this.outsideRoot();
    if (this.at === this.source.length) this.fail('there is no element in it');
    const root = this.element(0);
    const after = this.outsideRoot();
    if (this.at < this.source.length) this.fail(`more follows the end of <${root.name}>`);
    return { before, root, after };
  }

  private outsideRoot(): string {
    const start = this.at;
    do {
      while (/\s/.test(this.source[this.at] ?? '')) this.at++;
    } while (this.markup());
    if (this.source.startsWith('<!DOCTYPE', this.at)) this.fail('a DOCTYPE is not allowed');
    return this.source.slice(start, this.at);
  }

  private element(depth: number): XmlElement {
    if (depth > MAX_DEPTH) this.fail(`elements nest more than ${MAX_DEPTH} deep`);
    const start = this.at;
    const [open, name, selfClosing] = this.match(START_TAG) ?? this.fail('a well-formed tag was expected');
    const children: XmlNode[] = [];
    if (selfClosing) return { kind: 'element', name, open, children, close: '' };
    while (!this.source.startsWith('</', this.at)) {
      if (this.at === this.source.length) this.fail(`<${name}> is never closed`, start);
      children.push(this.content(depth));
    }
    const end = this.at;
    const [close, closedName] = this.match(END_TAG) ?? this.fail('this end tag is not well-formed');
    if (closedName !== name)
      this.fail(`</${closedName}> does not close <${name}> of line ${this.lineOf(start)}`, end);
    return { kind: 'element', name, open, children, close };
  }

  private content(depth: number): XmlNode {
    if (this.source[this.at] !== '<') return { kind: 'text', raw: this.text() };
    const markup = this.markup();
    if (markup) return { kind: 'markup', raw: markup };
    const cdata = this.between('<![CDATA[', ']]>');
    return cdata ? { kind: 'cdata', raw: cdata } : this.element(depth + 1);
  }

  private text(): string {
    const start = this.at;
    const next = this.source.indexOf('<', start);
    this.at = next < 0 ? this.source.length : next;
    const raw = this.source.slice(start, this.at);
    if (!raw.includes('&')) return raw;
    for (const { 0: whole, 1: name, index } of raw.matchAll(REFERENCE)) {
      if (!name) this.fail('a plain & must be written &amp;', start + index);
      const known = name.startsWith('#')
        ? referencedCode(name) <= 0x10ffff
        : Object.hasOwn(NAMED_ENTITIES, name);
      if (!known) this.fail(`${whole} is not a known character`, start + index);
    }
    return raw;
  }

  private markup(): string | undefined {
    return this.between('<!--', '-->') ?? this.between('<?', '?>');
  }

  private between(opener: string, closer: string): string | undefined {
    if (!this.source.startsWith(opener, this.at)) return undefined;
    const start = this.at;
    const end = this.source.indexOf(closer, start + opener.length);
    if (end < 0) this.fail(`${opener} is never closed`);
    this.at = end + closer.length;
    return this.source.slice(start, this.at);
  }

  private match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match ?? undefined;
  }

  private lineOf(position: number): number {
    return this.source.slice(0, position).split('\n').length;
  }

  private fail(reason: string, position = this.at): never {
    throw new UserError(`The XML is broken at line ${this.lineOf(position)}: ${reason}.`);
  }
}
