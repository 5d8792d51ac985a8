// HTML with a line for each block, indented by a space a level.
import { BLOCKS, KEEPS_SPACES, tagSet, type HtmlElement, type HtmlNode } from './tree';

const VOID = tagSet('area base br col embed hr img input link meta source track wbr');
const ENTITIES: Readonly<Record<string, string>> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  '\xa0': 'nbsp',
};

function escape(text: string, special = /[&<>\xa0]/g): string {
  return text.replace(special, (character) => `&${ENTITIES[character]};`);
}

function isBlock(node: HtmlNode | undefined): node is HtmlElement {
  return typeof node === 'object' && BLOCKS.has(node.tag);
}

function printElement(
  { tag, attributes, children }: HtmlElement,
  content: (children: readonly HtmlNode[]) => string,
): string {
  const listed = attributes.map(({ name, value }) => ` ${name}="${escape(value, /[&<>"\xa0]/g)}"`).join('');
  return `<${tag}${listed}>${VOID.has(tag) ? '' : `${content(children)}</${tag}>`}`;
}

function printAsItIs(nodes: readonly HtmlNode[]): string {
  return nodes
    .map((node) => (typeof node === 'string' ? escape(node) : printElement(node, printAsItIs)))
    .join('');
}

function printChildren(nodes: readonly HtmlNode[], depth: number, inBlock: boolean): string {
  const lineStart = (level: number): string => `\n${' '.repeat(Math.max(0, level))}`;
  const hasLines = nodes.some((node) => isBlock(node) && node.tag !== 'br');
  let printed = '';
  let startsLine = hasLines;
  nodes.forEach((node, index) => {
    let own: string;
    if (typeof node === 'string') {
      own = escape(node).replace(/[ \t\n\f\r]+/g, ' ');
      const followsSpace = own !== ' ' && typeof nodes[index - 1] === 'string' && printed.endsWith(' ');
      if (followsSpace || (index === 0 ? inBlock : isBlock(nodes[index - 1]))) own = own.replace(/^ /, '');
      if (index === nodes.length - 1 ? inBlock : isBlock(nodes[index + 1])) own = own.replace(/ $/, '');
      if (own === '') return;
    } else {
      const content = (children: readonly HtmlNode[]): string =>
        printChildren(children, depth + 1, BLOCKS.has(node.tag));
      own = printElement(node, KEEPS_SPACES.has(node.tag) ? printAsItIs : content);
    }
    printed += (startsLine || isBlock(node) ? lineStart(depth) : '') + own;
    startsLine = isBlock(node);
  });
  return hasLines ? printed + lineStart(depth - 1) : printed;
}

export function printHtml(nodes: readonly HtmlNode[]): string {
  return printChildren(nodes, 0, true).trim();
}
