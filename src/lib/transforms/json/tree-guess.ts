// Which list of a JSON document holds its rows, and what fields those have.
import { wrapInteger } from '$lib/data/integer';
import { isNumber, JsonNumber, type Json } from '$lib/formats/json/value';
import { looksTyped, type GuessedFormat } from '$lib/formats/text/guess-types';
import { guessFields } from '../documents/guess-fields';

type Fields = ReturnType<typeof guessFields>;

const DOUBLE_DIGITS = 17;

/** The list with the most values. With no `keys`, the documents themselves are the rows. */
export function likeliestList(documents: Json[]): { keys?: string[]; items: Json[] } {
  let best: { keys?: string[]; items: Json[]; size: number } = { items: documents, size: 0 };
  const visit = (value: Json, keys: string[]): void => {
    if (value instanceof Map) for (const [key, member] of value) visit(member, [...keys, key]);
    if (!Array.isArray(value)) return;
    // A list of plain values is a field of its object, unless it is all that there is.
    const size = value.reduce<number>(
      (sum, item) => sum + (item instanceof Map ? item.size : Number(keys.length === 0)),
      0,
    );
    if (size > best.size) best = { keys, items: value, size };
  };
  if (documents.length === 1) visit(documents[0], []);
  return best;
}

export function pathOfKeys(start: string, keys: readonly (string | number)[]): string {
  const step = (key: string | number): string =>
    typeof key === 'number'
      ? `[${key}]`
      : /^[\p{L}\p{N}_-]+$/u.test(key)
        ? `.${key}`
        : `['${key.replace(/['\\]/g, '\\$&')}']`;
  // Hop takes `$[` for the code of a character.
  return `${start}${keys.map(step).join('')}`.replace(/^\$\[/, '$.[');
}

/** A field for each value that is no object, however deep. An item that is a list has one for each place. */
export function guessTreeFields(
  items: Json[],
  pathOf: (keys: (string | number)[]) => string,
  isDate?: (value: Json) => boolean,
): Fields {
  const found = new Map<string, { name: string; path: string; values: Json[] }>();
  const visit = (value: Json, keys: (string | number)[]): void => {
    if (value instanceof Map || (Array.isArray(value) && keys.length === 0)) {
      for (const [key, member] of value.entries()) visit(member, [...keys, key]);
      return;
    }
    const path = pathOf(keys);
    if (!found.get(path)?.values.push(value))
      found.set(path, { name: keys.join('_'), path, values: [value] });
  };
  for (const item of items) visit(item, []);
  const paths = [...found.keys()];
  const isMissingObject = ({ path, values }: { path: string; values: Json[] }): boolean =>
    values.every((value) => value === null) && paths.some((other) => other.startsWith(`${path}.`));
  return guessValueFields(
    [...found.values()].filter((field) => !isMissingObject(field)),
    isDate,
  );
}

export function guessValueFields(
  found: { name: string; path: string; values: Json[] }[],
  isDate?: (value: Json) => boolean,
): Fields {
  return guessFields(
    found.map(({ name, path, values }) => {
      const given = values.filter((value) => value !== null);
      if (isDate && given.length > 0 && given.every(isDate))
        return { name, path, texts: [], format: { type: 'Date' } };
      const texts = given.filter((value) => typeof value === 'string');
      // Text stays text, unless it may be dates, for which JSON has no type.
      const mayBeDates =
        texts.length === given.length &&
        texts.some((text) => /\d[-/.]\w+[-/.]\d/.test(text) && looksTyped(text));
      return { name, path, texts, format: mayBeDates ? undefined : formatOf(given) };
    }),
  );
}

function formatOf(values: Json[]): GuessedFormat {
  if (values.length > 0 && values.every((value) => typeof value === 'boolean'))
    return { type: 'Boolean', length: 5 };
  if (values.length === 0 || !values.every(isNumber)) return { type: 'String' };
  const written = values.filter((value) => value instanceof JsonNumber);
  if (written.every(({ isWhole, text }) => isWhole && wrapInteger(BigInt(text)) === BigInt(text)))
    return { type: 'Integer' };
  const digits = ({ text }: JsonNumber): number => text.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;
  return {
    type: written.some((number) => number.isWhole || digits(number) > DOUBLE_DIGITS) ? 'BigNumber' : 'Number',
  };
}
