// Putting values into URLs and forms, where they stay text.
import { charsetOf } from '$lib/data/binary-text';
import { UserError } from '$lib/data/errors';
import { shownUrl } from '$lib/engine/web';

/** A null value leaves the name alone, with no `=`. */
export type Parameter = readonly [name: string, value: string | null];

const UNRESERVED = /[\w.~-]/;
const PLAIN_IN_FORMS = /[\w.* -]/;

function escaped(text: string, plain: RegExp, encoding?: string): string {
  return Array.from(charsetOf(encoding).encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return plain.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }).join('');
}

function pairs(parameters: readonly Parameter[], escape: (text: string) => string): string[] {
  return parameters.map(([name, value]) => escape(name) + (value === null ? '' : `=${escape(value)}`));
}

export function parseUrl(address: string, base?: string): URL {
  const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new UserError(
    address.trim() === '' ? 'The URL is empty.' : `'${shownUrl(address)}' is not an http or https URL.`,
  );
}

export function withParameters(
  address: string,
  query: readonly Parameter[],
  matrix: readonly Parameter[] = [],
): string {
  const url = parseUrl(address);
  const escape = (text: string): string => escaped(text, UNRESERVED);
  url.pathname = [url.pathname, ...pairs(matrix, escape)].join(';');
  url.search = [url.search.slice(1), ...pairs(query, escape)].filter(Boolean).join('&');
  return url.href;
}

export function formBody(parameters: readonly Parameter[], encoding?: string): string {
  return pairs(parameters, (text) => escaped(text, PLAIN_IN_FORMS, encoding).replaceAll(' ', '+')).join('&');
}
