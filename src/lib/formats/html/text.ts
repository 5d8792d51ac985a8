import { BLOCKS, KEEPS_SPACES, parsePage, tagSet, type HtmlNode } from './tree';

const SET_APART = tagSet('button img input option select textarea');

/** With the spaces of the source, and a line feed for each `<br>`. */
export function wholeText(html: string): string {
  const textOf = (node: HtmlNode): string =>
    typeof node === 'string' ? node : node.tag === 'br' ? '\n' : node.children.map(textOf).join('');
  return parsePage(html).map(textOf).join('');
}

/** With single spaces, but for those in `<pre>` and the like. */
export function tidyText(html: string): string {
  const pieces: string[] = [];
  const add = (text: string): void => {
    const rest = pieces.at(-1)?.endsWith(' ') ? text.replace(/^ /, '') : text;
    if (rest !== '') pieces.push(rest);
  };
  const visit = (node: HtmlNode, keepsSpaces: boolean): void => {
    if (typeof node === 'string') {
      if (keepsSpaces) pieces.push(node);
      else add(node.replace(/[\u200b\xad]/g, '').replace(/[ \t\n\f\r\xa0]+/g, ' '));
      return;
    }
    const gap = BLOCKS.has(node.tag) || SET_APART.has(node.tag) ? ' ' : '';
    add(gap);
    for (const child of node.children) visit(child, keepsSpaces || KEEPS_SPACES.has(node.tag));
    add(gap);
  };
  for (const node of parsePage(html)) visit(node, false);
  return pieces.join('').trim();
}
