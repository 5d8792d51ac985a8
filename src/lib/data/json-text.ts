// JSON values as text. JSON.parse would spoil integers past 2^53 and reorder keys that look like numbers.
import { doubleText } from './decimal';
import { excerpt, ValueError } from './errors';

/** A string, number, `true`, `false` or `null` is kept as its JSON text, and so is a key. */
export type JsonTree = string | JsonTree[] | Map<string, JsonTree>;

const TOKEN = /\s*("[^"\\]*(?:\\.[^"\\]*)*"|[\p{L}\p{N}_$#@*+.-]+|\S)/uy;
const NUMBER = /^-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const MAX_DEPTH = 1000;

/** Like Hop, takes keys without quotes, and stops after the first value. */
export function readJson(text: string): JsonTree {
  let at = 0;
  const refuse = (): never => {
    throw new ValueError(`'${excerpt(text)}' is not JSON (near character ${at})`);
  };
  const next = (): string => {
    TOKEN.lastIndex = at;
    const [, token] = TOKEN.exec(text) ?? refuse();
    at = TOKEN.lastIndex;
    return token;
  };
  const string = (token: string): string => {
    try {
      return JSON.stringify(JSON.parse(token));
    } catch {
      return refuse();
    }
  };
  const eachItem = (closing: string, read: (token: string) => void): void => {
    let token = next();
    if (token === closing) return;
    for (read(token); (token = next()) === ',';) read(next());
    if (token !== closing) refuse();
  };
  const value = (token: string, depth: number): JsonTree => {
    if (depth > MAX_DEPTH) refuse();
    if (token === '[') {
      const items: JsonTree[] = [];
      eachItem(']', (first) => items.push(value(first, depth + 1)));
      return items;
    }
    if (token === '{') {
      const members = new Map<string, JsonTree>();
      eachItem('}', (key) => {
        if (/^[[\]{}:,']/.test(key) || next() !== ':') refuse();
        members.set(key[0] === '"' ? string(key) : `"${key}"`, value(next(), depth + 1));
      });
      return members;
    }
    if (token[0] === '"') return string(token);
    if (token === 'true' || token === 'false' || token === 'null') return token;
    const [, fraction, exponent] = NUMBER.exec(token) ?? refuse();
    return (fraction || exponent) && Number.isFinite(Number(token)) ? doubleText(Number(token)) : token;
  };
  return value(next(), 0);
}

export function compactJson(tree: JsonTree): string {
  if (typeof tree === 'string') return tree;
  if (Array.isArray(tree)) return `[${tree.map(compactJson).join(',')}]`;
  return `{${Array.from(tree, ([key, member]) => `${key}:${compactJson(member)}`).join(',')}}`;
}

/** In the layout of Jackson's default printer. */
export function prettyJson(tree: JsonTree, indent = ''): string {
  if (typeof tree === 'string') return tree;
  if (Array.isArray(tree)) return `[${tree.map((item) => ` ${prettyJson(item, indent)}`).join(',')} ]`;
  if (tree.size === 0) return '{ }';
  const inner = `${indent}  `;
  const members = Array.from(tree, ([key, member]) => `\n${inner}${key} : ${prettyJson(member, inner)}`);
  return `{${members.join(',')}\n${indent}}`;
}
