// The one parser of users' XML data: saxes, with limits, entities and namespaces.
import { SaxesParser } from 'saxes';
import { DocumentError, MAX_NESTING, nestingError } from '../text/text-pieces';
import { Doctype } from './doctype';

/** Prefix to URI, with the default namespace under the empty prefix. */
export type Namespaces = Readonly<Record<string, string | undefined>>;

export interface XmlHandler {
  /** `attributes` has the declarations of namespaces too. */
  open?(name: string, attributes: Readonly<Record<string, string>>, namespaces: Namespaces): void;
  close?(isEmptyTag: boolean): void;
  text?(text: string, isCdata: boolean): void;
  comment?(text: string): void;
  instruction?(target: string, body: string): void;
}

export interface ParserOptions {
  /** Whether a prefix may lack its declaration. */
  readonly anyPrefix?: boolean;
  /** Whether it may be any content of an element, and not a document. */
  readonly fragment?: boolean;
}

const BUILT_IN: Namespaces = Object.assign(Object.create(null), {
  xml: 'http://www.w3.org/XML/1998/namespace',
});

export function prefixOf(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? '' : name.slice(0, colon);
}

export function localPartOf(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** The prefix that an attribute declares, if it is a declaration. */
export function declaredPrefix(attribute: string): string | undefined {
  return attribute === 'xmlns' || attribute.startsWith('xmlns:') ? attribute.slice(6) : undefined;
}

export class XmlParser {
  /** Where the event that is being handled starts, from 1. */
  line = 1;
  column = 1;
  private readonly saxes: SaxesParser<{ fragment?: boolean; xmlns: false }>;
  private readonly scopes: Namespaces[] = [BUILT_IN];
  private doctype: Doctype | undefined;

  constructor(
    handler: XmlHandler,
    private readonly options: ParserOptions = {},
  ) {
    const saxes = (this.saxes = new SaxesParser({ fragment: options.fragment, xmlns: false }));
    // saxes tells of text once it has read the next `<`, and of a comment before its `>`.
    const moveOn = (columns = 1): void => {
      this.line = saxes.line;
      this.column = saxes.column + columns;
    };
    let isEnding = false;
    this.end = () => {
      isEnding = true;
      saxes.close();
    };
    saxes.on('error', ({ message }) => {
      const cause = message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.');
      throw new DocumentError(`It is not well-formed XML: ${cause}`, saxes.line);
    });
    saxes.on('xmldecl', () => moveOn());
    saxes.on('doctype', (text) => {
      this.declare(text);
      moveOn();
    });
    saxes.on('opentag', ({ name, attributes, isSelfClosing }) => {
      const namespaces = this.enter(name, attributes);
      handler.open?.(name, attributes, namespaces);
      if (!isSelfClosing) moveOn();
    });
    saxes.on('closetag', ({ isSelfClosing }) => {
      this.scopes.pop();
      handler.close?.(isSelfClosing);
      moveOn();
    });
    saxes.on('text', (text) => {
      if (this.scopes.length > 1 || options.fragment) handler.text?.(text, false);
      if (!isEnding) moveOn(0);
    });
    saxes.on('cdata', (text) => {
      handler.text?.(text, true);
      moveOn();
    });
    saxes.on('comment', (text) => {
      handler.comment?.(text);
      moveOn(2);
    });
    saxes.on('processinginstruction', ({ target, body }) => {
      handler.instruction?.(target, body);
      moveOn();
    });
  }

  /** Both throw `DocumentError`. */
  write(text: string): void {
    this.saxes.write(text);
  }

  readonly end: () => void;

  private declare(text: string): void {
    const doctype = (this.doctype = new Doctype(text, this.saxes));
    for (const name of doctype.entities.keys())
      Object.defineProperty(this.saxes.ENTITIES, name, { get: () => doctype.expand(name) });
  }

  private enter(name: string, attributes: Record<string, string>): Namespaces {
    if (this.scopes.length > MAX_NESTING) throw nestingError(this.line);
    this.doctype?.addDefaults(name, attributes);
    let scope = this.scopes.at(-1)!;
    let own: Record<string, string> | undefined;
    for (const attribute in attributes) {
      const prefix = declaredPrefix(attribute);
      if (prefix !== undefined) (scope = own ??= Object.create(scope))[prefix] = attributes[attribute];
    }
    this.scopes.push(scope);
    this.requireDeclared(name, scope);
    for (const attribute in attributes) this.requireDeclared(attribute, scope);
    return scope;
  }

  private requireDeclared(name: string, scope: Namespaces): void {
    const prefix = prefixOf(name);
    if (prefix && prefix !== 'xmlns' && !scope[prefix] && !this.options.anyPrefix)
      throw new DocumentError(`The prefix of '${name}' has no xmlns:${prefix} to declare it.`, this.line);
  }
}
