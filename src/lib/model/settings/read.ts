import type { Condition } from '$lib/data/condition';
import { descend, elementsAt, textOf, type XmlElement } from '../xml/tree';
import { CONDITION_SCHEMA, conditionFromSettings } from './condition-schema';
import { unflatten } from './flattened';
import type { ChoiceSetting, Schema, Setting, SettingsOf, TableSetting } from './setting';

export function readSettings<S extends Schema>(schema: S, element: XmlElement): SettingsOf<S> {
  const entries = Object.entries(schema).map(([name, setting]) => [name, readSetting(setting, element)]);
  return Object.fromEntries(entries) as SettingsOf<S>;
}

/** The path at which this file has the setting: its key, or a former one. */
export function pathInUse(setting: Setting, parent: XmlElement): string {
  if (!setting.formerly) return setting.key;
  return [setting.key, ...setting.formerly].find((path) => descend(parent, path)) ?? setting.key;
}

export function readSetting(setting: Setting, parent: XmlElement): unknown {
  const path = pathInUse(setting, parent);
  if (setting.kind === 'table') {
    const numbered = numberedRows(setting, parent);
    return (numbered.length > 0 ? numbered : elementsAt(parent, path))
      .flatMap((element) => (setting.flattens ? unflatten(setting.columns, element) : element))
      .map((row) => readSettings(setting.columns, row));
  }
  const element = descend(parent, path);
  if (!element) return setting.absent;
  if (setting.kind === 'condition') return readCondition(element);
  const text = textOf(element);
  if (setting.kind === 'text') return text;
  const code = text.trim();
  if (code === '') return (setting.kind === 'choice' && setting.aliases?.['']) || setting.absent;
  if (setting.kind === 'flag') return /^(y|yes|t|true)$/i.test(code);
  if (setting.kind === 'choice') return matchOption(setting, code);
  return /^[+-]?\d+$/.test(code) ? Number(code) : setting.absent;
}

export function numberedRows({ formerlyNumbered }: TableSetting, parent: XmlElement): XmlElement[] {
  const rows: XmlElement[] = [];
  for (let row; formerlyNumbered && (row = descend(parent, formerlyNumbered.row + rows.length));)
    rows.push(row);
  return rows;
}

// An unknown code is kept as it is, so that it survives a save and `checkSettings` can name it.
export function matchOption({ options, aliases = {} }: ChoiceSetting, code: string): string {
  const wanted = code.toLowerCase();
  const known = Object.keys(options).find((option) => option.toLowerCase() === wanted);
  return known ?? (Object.hasOwn(aliases, wanted) ? aliases[wanted] : code);
}

export function readCondition(element: XmlElement): Condition {
  return conditionFromSettings(readSettings(CONDITION_SCHEMA, element));
}
