// YAML 1.1, which is what Hop reads, as JSON values.
import { isAlias, isMap, isPair, isScalar, isSeq, LineCounter, parseAllDocuments, type Scalar } from 'yaml';
import { jsonDouble, JsonNumber, type Json, type JsonObject } from './json/value';
import { DocumentError, MAX_NESTING, nestingError } from './text/text-pieces';

/** Values that aliases may add, and how many more for each character of the text. */
const FREE_VALUES = 100_000;
const VALUES_PER_CHARACTER = 10;

/** Its text is the milliseconds from 1970. */
export class YamlDate extends JsonNumber {}

export interface YamlDocument {
  readonly value: Json;
  readonly line: number;
}

export function parseYaml(text: string): YamlDocument[] {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const options = {
    version: '1.1',
    intAsBigInt: true,
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter,
  } as const;
  const budget = FREE_VALUES + VALUES_PER_CHARACTER * text.length;
  let made = 0;
  // The library does not take CR alone for the end of a line.
  return parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), options).map(
    ({ errors: [error], contents, range }) => {
      if (error?.code === 'RESOURCE_EXHAUSTION') throw nestingError(lineAt(error.pos[0]));
      if (error) throw new DocumentError(`It is not YAML: ${error.message}.`, lineAt(error.pos[0]));
      const line = lineAt((contents?.range ?? range)[0]);
      const anchors = new Map<string, { value: Json; size: number; height: number }>();
      let deepest = 0;
      const reach = (depth: number): void => {
        if (depth > MAX_NESTING) throw nestingError(line);
        deepest = Math.max(deepest, depth);
      };
      const convert = (node: unknown, depth: number): Json => {
        if (isAlias(node)) {
          const anchor = anchors.get(node.source);
          const refuse = (fault: string): DocumentError => new DocumentError(fault, lineAt(node.range![0]));
          if (!anchor) throw refuse(`The alias *${node.source} has no complete anchor before it.`);
          if ((made += anchor.size) > budget) throw refuse('Its aliases expand to far more than its size.');
          reach(depth + anchor.height);
          return anchor.value;
        }
        const [madeBefore, deepestBefore] = [made++, deepest];
        deepest = 0;
        reach(depth);
        let value: Json = null;
        if (isScalar(node)) value = scalarOf(node);
        else if (isSeq(node)) value = node.items.map((item) => convert(item, depth + 1));
        else if (isMap(node) || isPair(node)) {
          value = new Map();
          for (const pair of isMap(node) ? node.items : [node]) {
            const key = convert(pair.key, depth + 1);
            addMember(
              value,
              isScalar(pair.key) ? (pair.key.source ?? '') : String(key),
              convert(pair.value, depth + 1),
            );
          }
        }
        const anchor = (node as { anchor?: string } | null)?.anchor;
        if (anchor) anchors.set(anchor, { value, size: made - madeBefore, height: deepest - depth });
        deepest = Math.max(deepest, deepestBefore);
        return value;
      };
      return { value: convert(contents, 0), line };
    },
  );
}

function addMember(members: JsonObject, key: string, value: Json): void {
  const merged = [value].flat();
  if (key !== '<<' || !merged.every((one) => one instanceof Map)) members.set(key, value);
  else
    for (const [name, member] of merged.flatMap((one) => [...one]))
      if (!members.has(name)) members.set(name, member);
}

function scalarOf({ value, source = '' }: Scalar): Json {
  if (value === null || typeof value === 'string') return value;
  // Hop's reader leaves these two as letters.
  if (typeof value === 'boolean') return /^[yn]$/i.test(source) ? source : value;
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : new JsonNumber(`${value}`);
  if (typeof value === 'number')
    return Number.isNaN(value) || /^[+-]?0\d+$/.test(source) ? source : jsonDouble(value);
  return value instanceof Date ? new YamlDate(`${value.getTime()}`) : source;
}
