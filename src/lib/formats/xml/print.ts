// Nodes as text. Hop's transforms use three XML libraries, which differ in what they escape.
import { ValueError } from '$lib/data/errors';
import { Encoder } from '../text/encode';
import { encodingNamed } from '../text/encodings';
import { NODE, type XmlNode } from './dom';
import { declaredPrefix, prefixOf } from './parser';

export interface XmlStyle {
  text(text: string): string;
  attribute(text: string): string;
  readonly sortsAttributes?: boolean;
  readonly keepsCdata?: boolean;
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const FORBIDDEN = '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff';

export function declaration(encoding: string, quote: '"' | "'"): string {
  return `<?xml version="1.0" encoding="${encoding || 'UTF-8'}"?>`.replaceAll('"', quote);
}

/** `special` and what the encoding lacks become references. Throws `ValueError` for what XML cannot hold. */
function escaper(
  special: string,
  encodingName: string,
  reference: (character: string, code: number) => string,
): (text: string) => string {
  const encoder = new Encoder(encodingNamed(encodingName));
  const isUnicode = encoder.encoding.kind === 'utf-8' || encoder.encoding.kind === 'wide';
  const [forbidden, isSpecial] = [`[${FORBIDDEN}]`, special].map((pattern) => new RegExp(pattern, 'u'));
  const pattern = `${special}|[${FORBIDDEN}]${isUnicode ? '' : '|[^\\0-\\x7f]'}`;
  const [any, all] = [new RegExp(pattern, 'u'), new RegExp(pattern, 'gu')];
  const replace = (character: string): string => {
    const code = character.codePointAt(0)!;
    if (forbidden.test(character))
      throw new ValueError(`XML cannot hold the character U+${code.toString(16).padStart(4, '0')}.`);
    if (code < 0x80 && character.length > 1) return reference(character[0], code).repeat(character.length);
    if (code < 0x80 || isSpecial.test(character)) return reference(character, code);
    return encoder.text(character)[0] === 0x3f ? reference(character, code) : character;
  };
  return (text) => (any.test(text) ? text.replace(all, replace) : text);
}

/** Of Add XML and XML join. */
export function fieldStyle(encoding: string): XmlStyle {
  const reference = (character: string, code: number): string => {
    if (code < 0x20) return `&#x${code.toString(16).toUpperCase()};`;
    return (character !== '"' && ENTITIES[character]) || `&#${code};`;
  };
  return {
    text: escaper('[&<>\\r\\x7f-\\x9f]', encoding, reference),
    attribute: escaper('[&<>"\\t\\n\\r\\x7f-\\x9f]', encoding, reference),
    sortsAttributes: true,
  };
}

/** Of the two XML outputs. */
export function fileStyle(encoding: string): XmlStyle {
  const reference = (character: string, code: number): string =>
    ENTITIES[character] ?? `&#x${code.toString(16)};`;
  const isBytewise = /^(iso.?8859.1|(us-)?ascii)$/i.test(encoding);
  const others = '[&<\\r\\x7f-\\x9f]';
  // There `>` is escaped only where it might end `]]>`, and long text is looked at in pieces.
  const short = escaper(`${others}|(?<=^|\\])>`, encoding, reference);
  const long = isBytewise ? short : escaper(`${others}|(?<=^|[\\]&<\\r])>+`, encoding, reference);
  return {
    text: (text) => (text.length < 12 ? short : long)(text),
    attribute: escaper(`${others}|["\\t\\n]`, encoding, reference),
  };
}

const named = (character: string): string => ENTITIES[character];

/** Of a node that Get data from XML reads whole. */
export const NODE_STYLE: XmlStyle = {
  text: (text) => text.replace(/[&<>]/g, named),
  attribute: (text) => text.replace(/[&<>"]/g, named),
  keepsCdata: true,
};

/** It stands alone: an element declares those of its namespaces that `declared` lacks. */
export function printNode(
  node: XmlNode,
  style: XmlStyle,
  declared: ReadonlyMap<string, string> = new Map(),
): string {
  const { nodeName: name, nodeValue: value } = node;
  switch (node.nodeType) {
    case NODE.element:
      return printElement(node, style, declared);
    case NODE.document:
      return printChildren(node, style, declared);
    case NODE.attribute:
      return `${name}="${style.attribute(value)}"`;
    case NODE.comment:
      return `<!--${value}-->`;
    case NODE.instruction:
      return `<?${name}${value && ` ${value}`}?>`;
    default:
      return node.nodeType === NODE.cdata && style.keepsCdata ? `<![CDATA[${value}]]>` : style.text(value);
  }
}

export function printChildren(
  node: XmlNode,
  style: XmlStyle,
  declared?: ReadonlyMap<string, string>,
): string {
  let text = '';
  for (let child = node.firstChild; child; child = child.nextSibling)
    text += printNode(child, style, declared);
  return text;
}

function printElement(element: XmlNode, style: XmlStyle, declared: ReadonlyMap<string, string>): string {
  const attributes = element.attributes.filter(({ nodeType }) => nodeType === NODE.attribute);
  if (style.sortsAttributes) attributes.sort((a, b) => (a.nodeName < b.nodeName ? -1 : 1));
  const prefixes = [
    prefixOf(element.nodeName),
    ...element.attributes.flatMap(({ nodeName }) => declaredPrefix(nodeName) ?? (prefixOf(nodeName) || [])),
  ];
  let tag = element.nodeName;
  for (const prefix of prefixes) {
    const uri = element.namespaces![prefix];
    if (uri === undefined || prefix === 'xml' || uri === (declared.get(prefix) ?? '')) continue;
    declared = new Map(declared).set(prefix, uri);
    tag += ` xmlns${prefix && `:${prefix}`}="${style.attribute(uri)}"`;
  }
  for (const attribute of attributes) tag += ` ${printNode(attribute, style)}`;
  return element.firstChild
    ? `<${tag}>${printChildren(element, style, declared)}</${element.nodeName}>`
    : `<${tag}/>`;
}
