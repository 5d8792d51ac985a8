// Looking into a page of an API's answer, by JSONPath or XPath.
import { namesOneValue, select } from '$lib/formats/json/path';
import { parsePath } from '$lib/formats/json/path-syntax';
import { parseJson } from '$lib/formats/json/scanner';
import { PLAIN_STYLE, printJson, type Json } from '$lib/formats/json/value';
import { NODE, parseDocument } from '$lib/formats/xml/dom';
import { NODE_STYLE, printNode } from '$lib/formats/xml/print';
import { XPath } from '$lib/formats/xml/xpath';

export interface Page {
  /** The text of each match of `path`. A list that is the only match stands for its members. */
  items(path: string): string[];
  /** Empty where there is none. */
  value(jsonPath: string, xpath: string): string;
  /** Whether it looks like the page after the last: it has no members, or an empty list at its top. */
  isEmpty(): boolean;
}

const NO_PAGE: Page = { items: () => [], value: () => '', isEmpty: () => true };

export function readPage(text: string): Page {
  if (text.trim() === '') return NO_PAGE;
  return text.trimStart().startsWith('<') ? xmlPage(text) : jsonPage(parseJson(text));
}

function jsonPage(root: Json): Page {
  const matches = (text: string): Json[] => {
    const path = parsePath(text);
    const found = select(path.steps, root, { root, missingIsNull: false });
    return (namesOneValue(path) ? found.flat() : found).filter((value) => value !== null);
  };
  const isEmpty = (value: Json): boolean =>
    Array.isArray(value) ? value.length === 0 : value instanceof Map && [...value.values()].some(isEmpty);
  return {
    items: (path) => matches(path).map((item) => printJson(item, PLAIN_STYLE)),
    value(path) {
      const [first = ''] = path ? matches(path) : [];
      return typeof first === 'string' ? first : printJson(first, PLAIN_STYLE);
    },
    isEmpty: () => isEmpty(root),
  };
}

function xmlPage(text: string): Page {
  const tree = parseDocument(text);
  const scope = { tree, anyDefaultNamespace: true };
  return {
    items: (path) =>
      new XPath(path)
        .select(tree.document, scope)
        .map((node) => (node.nodeType === NODE.element ? printNode(node, NODE_STYLE) : node.text)),
    value: (_, path) => (path ? new XPath(path).valueOf(tree.document, scope).trim() : ''),
    isEmpty: () => true,
  };
}
