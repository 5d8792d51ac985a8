import { parse, parseFragment, type DefaultTreeAdapterMap } from 'parse5';

export interface HtmlElement {
  readonly tag: string;
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
  readonly children: readonly HtmlNode[];
}

/** A string is text. */
export type HtmlNode = HtmlElement | string;

export function tagSet(tags: string): ReadonlySet<string> {
  return new Set(tags.split(' '));
}

export const BLOCKS = tagSet(
  'address article aside blockquote body br caption center col colgroup dd details div dl dt fieldset figcaption ' +
    'figure footer form h1 h2 h3 h4 h5 h6 head header hr html li link main meta nav noscript ol p pre script section ' +
    'style table tbody td tfoot th thead title tr ul',
);
export const KEEPS_SPACES = tagSet('pre plaintext textarea title');
/** What they hold is code, and no text. */
const CODE = tagSet('script style');
// Deeper elements count as plain text, so that walking the tree cannot run out of stack.
const MAX_DEPTH = 512;

type Parsed = DefaultTreeAdapterMap['childNode'];

function textsUnder(root: Parsed): string[] {
  const texts: string[] = [];
  for (const waiting = [root]; waiting.length > 0;) {
    const node = waiting.pop()!;
    if ('value' in node) texts.push(node.value);
    else if ('tagName' in node && !CODE.has(node.tagName))
      for (const child of node.childNodes.toReversed()) waiting.push(child);
  }
  return texts;
}

function convert(nodes: readonly Parsed[], depth: number): HtmlNode[] {
  return nodes.flatMap((node): HtmlNode[] => {
    if (!('tagName' in node) || depth > MAX_DEPTH) return textsUnder(node);
    const children = CODE.has(node.tagName) ? [] : convert(node.childNodes, depth + 1);
    return [{ tag: node.tagName, attributes: node.attrs, children }];
  });
}

const OPTIONS = { scriptingEnabled: false };

export function parsePage(html: string): HtmlNode[] {
  return convert(parse(html, OPTIONS).childNodes, 0);
}

export function parseContent(html: string): HtmlNode[] {
  return convert(parseFragment(html, OPTIONS).childNodes, 0);
}
