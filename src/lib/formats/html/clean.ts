// Keeps only the tags and attributes on a list. The lists are those that Hop offers.
import { printHtml } from './print';
import { parseContent, parsePage, tagSet, type HtmlNode } from './tree';

interface Safelist {
  readonly tags: ReadonlySet<string>;
  /** By tag. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly addsNofollow?: boolean;
}

const SIMPLE = 'b em i strong u';
const BASIC = `${SIMPLE} a blockquote br cite code dd dl dt li ol p pre q small span strike sub sup ul`;
const BASIC_ATTRIBUTES = {
  a: 'href',
  blockquote: 'cite',
  q: 'cite',
  img: 'align alt height src title width',
};
const CELL_ATTRIBUTES = 'abbr axis colspan rowspan width';

const SAFELISTS = {
  none: { tags: tagSet(''), attributes: {} },
  simpleText: { tags: tagSet(SIMPLE), attributes: {} },
  basic: { tags: tagSet(BASIC), attributes: BASIC_ATTRIBUTES, addsNofollow: true },
  basicWithImages: { tags: tagSet(`${BASIC} img`), attributes: BASIC_ATTRIBUTES, addsNofollow: true },
  relaxed: {
    tags: tagSet(`${BASIC} img caption col colgroup div h1 h2 h3 h4 h5 h6 table tbody td tfoot th thead tr`),
    attributes: {
      ...BASIC_ATTRIBUTES,
      a: 'href title',
      col: 'span width',
      colgroup: 'span width',
      ol: 'start type',
      ul: 'type',
      table: 'summary width',
      td: CELL_ATTRIBUTES,
      th: `${CELL_ATTRIBUTES} scope`,
    },
  },
} satisfies Record<string, Safelist>;

const ADDRESSES: Readonly<Record<string, RegExp>> = {
  href: /^\s*(https?|ftp|mailto):/i,
  src: /^\s*https?:/i,
  cite: /^\s*https?:/i,
};

function keepSafe(nodes: readonly HtmlNode[], list: Safelist): HtmlNode[] {
  return nodes.flatMap((node): HtmlNode[] => {
    if (typeof node === 'string') return [node];
    const { tag } = node;
    const children = keepSafe(node.children, list);
    if (!list.tags.has(tag)) return children;
    const allowed = list.attributes[tag]?.split(' ') ?? [];
    const attributes = node.attributes.filter(
      ({ name, value }) => allowed.includes(name) && (ADDRESSES[name]?.test(value) ?? true),
    );
    if (tag === 'a' && list.addsNofollow) attributes.push({ name: 'rel', value: 'nofollow' });
    return [{ tag, attributes, children }];
  });
}

export function cleanHtml(html: string, list: keyof typeof SAFELISTS): string {
  // Laying the page out first leaves spaces where the blocks that go have been.
  return printHtml(keepSafe(parseContent(printHtml(parsePage(html))), SAFELISTS[list]));
}
