// The records of JSON normalize input, each as its values by flattened key.
import { leadingKeys, namesOneValue, select, sharedList } from '$lib/formats/json/path';
import { parsePath } from '$lib/formats/json/path-syntax';
import { jsonItems, type ListPlace } from '$lib/formats/json/stream';
import type { Json, JsonObject } from '$lib/formats/json/value';
import { DocumentError, type TextPieces } from '$lib/formats/text/text-pieces';
import type { JsonNormalizeSettings } from './json-normalize-input';

type Flattening = Pick<
  JsonNormalizeSettings,
  'recordPath' | 'separator' | 'maxDepth' | 'beyondDepth' | 'arrays'
>;

export interface FlatRecord {
  readonly values: JsonObject;
  readonly line: number;
}

/** The key of a record that is no object. */
const OWN_VALUE = '_';

export function flatRecords(settings: Flattening): (pieces: TextPieces) => AsyncGenerator<FlatRecord[]> {
  const path = parsePath(settings.recordPath.trim() || '$');
  const keys = leadingKeys(path.steps);
  let place: ListPlace | undefined;
  if (keys.length === path.steps.length) place = { keys, takesOneValue: true };
  else if (sharedList([path])?.rests[0].length === 0) place = { keys };
  const recordsIn = (root: Json): Json[] => {
    const found = select(path.steps, root, { root, missingIsNull: false });
    return namesOneValue(path) ? found.flat() : found;
  };
  return async function* (pieces) {
    for await (const items of jsonItems(pieces, place))
      yield items.flatMap(({ value, line }) => {
        const records = value === undefined ? [] : place ? [value] : recordsIn(value);
        return records.map((record) => ({ values: flatten(record, settings, line), line }));
      });
  };
}

function flatten(
  record: Json,
  { separator, maxDepth, beyondDepth, arrays }: Flattening,
  line: number,
): JsonObject {
  const values: JsonObject = new Map();
  const refuse = (key: string, fault: string): never => {
    throw new DocumentError(`'${key}' is ${fault}.`, line);
  };
  const put = (key: string, value: Json, depth: number): void => {
    if (Array.isArray(value) && arrays !== 'STRINGIFY') {
      if (arrays === 'ERROR') refuse(key, 'a list, and the settings allow none');
      if (value.length > 1) refuse(key, `a list of ${value.length} items, and the settings allow one`);
      return put(key, value[0] ?? null, depth);
    }
    if (!(value instanceof Map)) values.set(key, value);
    else if (maxDepth < 0 || depth < maxDepth)
      for (const [name, member] of value) put(`${key}${separator || '.'}${name}`, member, depth + 1);
    else if (beyondDepth === 'STRINGIFY') values.set(key, value);
    else if (beyondDepth === 'ERROR') refuse(key, `an object below the ${maxDepth} levels to flatten`);
  };
  if (record instanceof Map) for (const [key, member] of record) put(key, member, 0);
  else values.set(OWN_VALUE, record);
  return values;
}
