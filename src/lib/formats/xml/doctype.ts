// What a DOCTYPE declares within the document. Nothing outside it is ever read.
import { DocumentError } from '../text/text-pieces';

/** Characters that entities and default attributes may add, and how many more for each one of the document. */
const FREE_EXPANSION = 1 << 20;
const EXPANSION_RATIO = 10;
const MAX_ENTITY_DEPTH = 20;

const MARKUP = /<!--[^]*?(?:-->|$)|<!(ENTITY|ATTLIST)\s+((?:[^"'>]+|"[^"]*"|'[^']*'|["'])*)/g;
const TOKEN = /"[^"]*"|'[^']*'|\([^()]*\)|[^\s"'()]+/g;
const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const isQuoted = (token = ''): boolean => /^["']/.test(token);

export class Doctype {
  /** Undefined for an external one. */
  readonly entities = new Map<string, string | undefined>();
  private readonly defaults = new Map<string, Map<string, string>>();
  private expanded = 0;

  constructor(
    text: string,
    private readonly reader: { readonly line: number; readonly position: number },
  ) {
    for (const [, kind, body] of text.matchAll(MARKUP)) {
      const [name, ...tokens] = body?.match(TOKEN) ?? [];
      if (name === undefined) continue;
      if (kind === 'ATTLIST') this.declareDefaults(name, tokens);
      else if (!this.entities.has(name) && !Object.hasOwn(PREDEFINED, name))
        this.entities.set(name, isQuoted(tokens[0]) ? tokens[0].slice(1, -1) : undefined);
    }
  }

  expand(name: string, depth = 0): string {
    if (Object.hasOwn(PREDEFINED, name)) return PREDEFINED[name];
    const text = this.entities.get(name);
    if (!this.entities.has(name)) this.refuse(`The entity &${name}; is not declared.`);
    if (text === undefined) this.refuse(`The entity &${name}; is external, and those are never read.`);
    if (text.includes('<')) this.refuse(`The entity &${name}; holds markup, which is not supported.`);
    if (depth > MAX_ENTITY_DEPTH)
      this.refuse(`The entity &${name}; refers to itself, or is nested too deep.`);
    return this.resolve(text, depth);
  }

  addDefaults(element: string, attributes: Record<string, string>): void {
    for (const [name, text] of this.defaults.get(element) ?? []) attributes[name] ??= this.resolve(text, 0);
  }

  private resolve(text: string, depth: number): string {
    this.expanded += text.length + 1;
    if (this.expanded > FREE_EXPANSION + EXPANSION_RATIO * this.reader.position)
      this.refuse(`Its entities expand to more than ${EXPANSION_RATIO} times its size.`);
    return text.replace(/&([^&;\s]+);/g, (_, name: string) => {
      if (name[0] !== '#') return this.expand(name, depth + 1);
      const code = Number(`0${name.slice(1)}`);
      return code > 0 && code <= 0x10ffff
        ? String.fromCodePoint(code)
        : this.refuse(`&${name}; is no character.`);
    });
  }

  /** Each attribute is a name, a type, and then #REQUIRED, #IMPLIED or a value. */
  private declareDefaults(element: string, tokens: string[]): void {
    const defaults = this.defaults.get(element) ?? new Map<string, string>();
    this.defaults.set(element, defaults);
    let start = 0;
    tokens.forEach((token, at) => {
      if (isQuoted(token) && !defaults.has(tokens[start])) defaults.set(tokens[start], token.slice(1, -1));
      if (isQuoted(token) || token === '#REQUIRED' || token === '#IMPLIED') start = at + 1;
    });
  }

  private refuse(message: string): never {
    throw new DocumentError(message, this.reader.line);
  }
}
