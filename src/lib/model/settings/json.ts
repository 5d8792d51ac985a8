// Settings in JSON, for metadata. A key is a path of property names. Hop files a plug-in's options under its
// id, as in {"engine": {"Local": {...}}}: the key `engine/*` is that id, and `engine/*/size` one of its options.
import { isJsonObject, jsonList, jsonObject, jsonText, type Json, type JsonObject } from '../json-document';
import { obscurePassword, revealPassword } from '../password';
import type { Schema, Setting, Settings, SettingsOf } from './setting';
import { applies, sameValue } from './values';
import { matchRows } from './write';

const PLUGIN = '*';

export function readJsonSettings<S extends Schema>(schema: S, stored: Json | undefined): SettingsOf<S> {
  const entries = Object.entries(schema).map(([name, setting]) => [name, read(setting, stored)]);
  return Object.fromEntries(entries) as SettingsOf<S>;
}

/** Changes only the values that differ, so that unknown properties survive. With nothing stored it writes all that apply. */
export function writeJsonSettings(schema: Schema, stored: Json | undefined, values: Settings): Json {
  let result = stored;
  for (const [name, setting] of Object.entries(schema)) {
    const value = values[name] ?? setting.initial;
    const wanted = stored === undefined || !sameValue(value, read(setting, result));
    if (wanted && applies(setting, values))
      result = update(result, stepsOf(setting), (before) => encode(setting, before, value));
  }
  return result ?? {};
}

function stepsOf({ key }: Setting): string[] {
  return key ? key.split('/') : [];
}

function find(stored: Json | undefined, [step, ...rest]: readonly string[]): Json | undefined {
  if (step === undefined) return stored;
  const [id, options] = Object.entries(jsonObject(stored))[0] ?? [];
  if (step === PLUGIN) return rest.length === 0 ? id : find(options, rest);
  return find(jsonObject(stored)[step], rest);
}

function update(
  stored: Json | undefined,
  [step, ...rest]: readonly string[],
  change: (before: Json | undefined) => Json,
): Json {
  if (step === undefined) return change(stored);
  const object: JsonObject = isJsonObject(stored) ? stored : {};
  const [id = ''] = Object.keys(object);
  // Another plug-in starts with no options.
  if (step === PLUGIN && rest.length === 0) return { [jsonText(change(id))]: {} };
  const name = step === PLUGIN ? id : step;
  return { ...object, [name]: update(object[name], rest, change) };
}

function read(setting: Setting, stored: Json | undefined): unknown {
  const found = find(stored, stepsOf(setting));
  if (setting.kind === 'table') return jsonList(found).map((row) => readJsonSettings(setting.columns, row));
  if (found === undefined || found === null) return setting.absent;
  const text = jsonText(found);
  if (setting.kind === 'flag') return /^(y|true)$/i.test(text);
  if (setting.kind === 'integer') return Number.isInteger(Number(text)) ? Number(text) : setting.absent;
  return setting.kind === 'text' && setting.role === 'secret' ? revealPassword(text) : text;
}

function encode(setting: Setting, before: Json | undefined, value: unknown): Json {
  if (setting.kind === 'table') {
    const [present, rows] = [jsonList(before), value as Settings[]];
    const origins = matchRows(
      present.map((row) => readJsonSettings(setting.columns, row)),
      rows,
    );
    return rows.map((row, index) => writeJsonSettings(setting.columns, present[origins[index]], row));
  }
  if (setting.kind === 'choice' && /^\d+$/.test(value as string)) return Number(value);
  return setting.kind === 'text' && setting.role === 'secret'
    ? obscurePassword(value as string)
    : (value as Json);
}
