// Metadata injection: setting values by the keys that the declarations give.
import { UserError } from '$lib/data/errors';
import { parseXml } from '../xml/parse';
import { descend } from '../xml/tree';
import { matchOption, readCondition } from './read';
import type { Schema, Setting, Settings, TableSetting } from './setting';

/** A constant, or a value for each row of a source. A null leaves what the template has. */
export type Injected = string | readonly (string | null)[];

export interface InjectionTarget {
  readonly key: string;
  readonly label: string;
  readonly setting: Setting;
}

/** `table` is the one that it is a column of. */
export function injectionKeyOf(setting: Setting, table?: TableSetting): string | undefined {
  if (setting.kind === 'table' || setting.injectionKey === false) return undefined;
  if (setting.injectionKey) return setting.injectionKey;
  if (setting.kind === 'condition') return 'CONDITION';
  // A list of plain values goes by its own key.
  if (setting.key === '' && table?.injectionKey !== undefined) return table.injectionKey || undefined;
  return (setting.key || table!.key).split('/').at(-1);
}

export function injectionTargets(schema: Schema, table?: TableSetting): InjectionTarget[] {
  return Object.values(schema).flatMap((setting) => {
    if (setting.kind === 'table') return injectionTargets(setting.columns, setting);
    const key = injectionKeyOf(setting, table);
    return key ? { key, setting, label: table ? `${table.label}: ${setting.label}` : setting.label } : [];
  });
}

export function inject(schema: Schema, values: Settings, injected: ReadonlyMap<string, Injected>): Settings {
  return injectRow(schema, values, injected, 0);
}

function injectRow(
  schema: Schema,
  values: Settings,
  injected: ReadonlyMap<string, Injected>,
  row: number,
  table?: TableSetting,
): Settings {
  const changed = { ...values };
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.kind === 'table') {
      // A table within a table gets the one row of its owner's.
      const own = table ? rowOf(injected, row) : injected;
      changed[name] = injectTable(setting, values[name] as Settings[], own);
      continue;
    }
    const given = injected.get(injectionKeyOf(setting, table) ?? '');
    const text = typeof given === 'string' ? given : given?.[row];
    if (typeof text === 'string') changed[name] = parseInjected(setting, text);
  }
  return changed;
}

function rowOf(injected: ReadonlyMap<string, Injected>, row: number): Map<string, Injected> {
  return new Map(
    Array.from(injected, ([key, given]) => [
      key,
      typeof given === 'string' ? given : given.slice(row, row + 1),
    ]),
  );
}

/** As in Hop, the longest source gives the number of rows, and each starts from the template's row in its place. */
function injectTable(
  table: TableSetting,
  rows: Settings[],
  injected: ReadonlyMap<string, Injected>,
): Settings[] {
  const lengths = injectionTargets(table.columns, table)
    .map(({ key }) => injected.get(key))
    .map((given) => (typeof given === 'string' ? 1 : (given?.length ?? 0)));
  const length = Math.max(0, ...lengths);
  if (length === 0) return rows;
  const blank = Object.fromEntries(Object.entries(table.columns).map(([name, { absent }]) => [name, absent]));
  return Array.from({ length }, (_, row) =>
    injectRow(table.columns, rows[row] ?? blank, injected, row, table),
  );
}

function parseInjected(setting: Setting, text: string): unknown {
  if (setting.kind === 'text') return text;
  const code = text.trim();
  if (code === '') return setting.absent;
  if (setting.kind === 'flag') return /^(y|yes|true|1)$/i.test(code);
  if (setting.kind === 'condition') {
    const { root } = parseXml(code);
    return readCondition(root.name === 'condition' ? root : (descend(root, 'condition') ?? root));
  }
  if (setting.kind === 'choice') {
    const matched = matchOption(setting, code);
    if (Object.hasOwn(setting.options, matched)) return matched;
    // Hop also takes the names of its Java constants, which differ from the codes in their punctuation.
    const bare = (words: string): string => words.replace(/[\s_-]/g, '').toLowerCase();
    const [option] =
      Object.entries(setting.options).find((names) => names.map(bare).includes(bare(code))) ?? [];
    if (option !== undefined) return option;
    throw new UserError(`'${setting.label}' has no option '${code}'.`);
  }
  if (!/^[+-]?\d+(\.0*)?$/.test(code))
    throw new UserError(`'${setting.label}' must be a whole number, not '${text}'.`);
  return Number(code);
}
