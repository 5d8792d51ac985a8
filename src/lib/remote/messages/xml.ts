// Hop Server's messages are plain trees of elements, with no attributes.
import { UserError } from '$lib/data/errors';
import { parseXml } from '$lib/model/xml/parse';
import { descend, textOf, type XmlElement } from '$lib/model/xml/tree';

export const XML_HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** A list repeats its element, null leaves it empty, and undefined leaves it out. */
export type XmlValue = string | number | boolean | null | undefined | XmlFields | readonly XmlValue[];
export interface XmlFields {
  readonly [name: string]: XmlValue;
}

// Hop's client strips line breaks from a reply before it parses it.
const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '\n': '&#10;',
  '\r': '&#13;',
};
// eslint-disable-next-line no-control-regex
const SPECIAL = /[&<>\0-\x08\x0a-\x1f\ufffe\uffff]/g;

export function element(name: string, value: XmlValue): string {
  if (value === undefined) return '';
  if (value === null || value === '') return `<${name}/>`;
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  return `<${name}>${contentOf(value as Exclude<typeof value, readonly XmlValue[]>)}</${name}>`;
}

function contentOf(value: string | number | boolean | XmlFields): string {
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  if (typeof value !== 'object')
    return String(value).replace(SPECIAL, (character) => ESCAPES[character] ?? '\ufffd');
  let content = '';
  for (const name in value) content += element(name, value[name]);
  return content;
}

export function parseMessage(text: string, ...roots: string[]): XmlElement {
  const { root } = parseXml(text);
  if (!roots.includes(root.name)) throw new UserError(`<${roots[0]}> was expected, not <${root.name}>.`);
  return root;
}

export function textIn(parent: XmlElement, path: string): string {
  const found = descend(parent, path);
  return found ? textOf(found) : '';
}

export function numberIn(parent: XmlElement, path: string): number {
  return Number(textIn(parent, path)) || 0;
}

export function flagIn(parent: XmlElement, path: string): boolean {
  return /^(y|yes|true)$/i.test(textIn(parent, path));
}
