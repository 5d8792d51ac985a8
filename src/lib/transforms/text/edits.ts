// Changes to one string that Calculator and String operations share.
import { ValueError } from '$lib/data/errors';
import { characterEntitiesHtml4 } from 'character-entities-html4';

export type TextEdit = (text: string) => string | null;

// The only letters with a title case of their own: DŽ, LJ, NJ and DZ.
const TITLE_CASES: Readonly<Record<string, string>> = { ǆ: 'ǅ', ǉ: 'ǈ', ǌ: 'ǋ', ǳ: 'ǲ' };

export function capitalizeWords(text: string): string {
  return text.toLowerCase().replace(/(?<=^|[ ,:;_-])[^]/gu, (first) => {
    const upper = first.toUpperCase();
    return TITLE_CASES[first] ?? (upper.length === first.length ? upper : first);
  });
}

export const onlyDigits: TextEdit = (text) =>
  text === '' ? null : text.replace(/[^\p{Nd}]|[^\0-\uffff]/gu, '');
export const withoutDigits: TextEdit = (text) =>
  text === '' ? null : text.replace(/(?=[\0-\uffff])\p{Nd}/gu, '');

export function without(characters: string): TextEdit {
  const pattern = new RegExp(`[${characters}]`, 'g');
  return (text) => text.replace(pattern, '');
}

export const inCdata: TextEdit = (text) => `<![CDATA[${text}]]>`;
export const escapeSql: TextEdit = (text) => text.replaceAll("'", "''");

const XML_ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const HTML_ENTITIES = new Map(Object.entries(characterEntitiesHtml4));

function escapesOf(entities: ReadonlyMap<string, string>): Map<string, string> {
  return new Map(Array.from(entities, ([name, character]) => [character, `&${name};`]));
}

const XML_ESCAPES = escapesOf(XML_ENTITIES);
const HTML_ESCAPES = escapesOf(HTML_ENTITIES);

/** Drops the characters that XML 1.0 forbids. */
export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r -\ufffd]/g, '')
    .replace(/[<>&"'\x7f-\x84\x86-\x9f]/g, (found) => XML_ESCAPES.get(found) ?? `&#${found.charCodeAt(0)};`);
}

export function escapeHtml(text: string): string {
  return text.replace(/[<>&"\xa0-\uffff]/g, (found) => HTML_ESCAPES.get(found) ?? found);
}

function unescaper(entities: ReadonlyMap<string, string>): TextEdit {
  return (text) =>
    text.replace(
      /&(?:#(\d+)|#[xX]([\da-fA-F]+)|(\w+));/g,
      (reference, decimal?: string, hex?: string, name?: string) => {
        if (name) return entities.get(name) ?? reference;
        const code = hex ? parseInt(hex, 16) : Number(decimal);
        if (code > 0x10ffff) throw new ValueError(`${reference} is not a character`);
        return String.fromCodePoint(code);
      },
    );
}

export const unescapeXml = unescaper(XML_ENTITIES);
export const unescapeHtml = unescaper(HTML_ENTITIES);
