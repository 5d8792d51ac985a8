// Walking over the values of a schema.
import type { Schema, Setting, Settings, SettingsOf, TextRole, TextSetting } from './setting';

export function initialSettings<S extends Schema>(schema: S): SettingsOf<S> {
  const entries = Object.entries(schema).map(([name, setting]) => [name, structuredClone(setting.initial)]);
  return Object.fromEntries(entries) as SettingsOf<S>;
}

/** Whether the setting's `when` holds among these values. */
export function applies(setting: Setting, values: Settings): boolean {
  return Object.entries(setting.when ?? {}).every(([name, wanted]) =>
    Array.isArray(wanted) ? wanted.includes(values[name]) : values[name] === wanted,
  );
}

/** A copy in which every text, those in tables too, has been through `change`. */
export function mapTexts(
  schema: Schema,
  values: Settings,
  change: (text: string, setting: TextSetting) => string,
): Settings {
  const mapped = { ...values };
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.kind === 'text') mapped[name] = change(values[name] as string, setting);
    if (setting.kind === 'table') {
      mapped[name] = (values[name] as Settings[]).map((row) => mapTexts(setting.columns, row, change));
    }
  }
  return mapped;
}

/** Every text that has this role, with its setting and whether that applies, in the order declared. */
export function textsWithRole(
  schema: Schema,
  values: Settings,
  role: TextRole,
  within = true,
): { text: string; setting: TextSetting; applies: boolean }[] {
  return Object.entries(schema).flatMap(([name, setting]) => {
    const holds = within && applies(setting, values);
    if (setting.kind === 'table')
      return (values[name] as Settings[]).flatMap((row) => textsWithRole(setting.columns, row, role, holds));
    const hasRole = setting.kind === 'text' && setting.role === role;
    return hasRole ? [{ text: values[name] as string, setting, applies: holds }] : [];
  });
}

/** Deep equality of plain data. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => sameValue((a as Settings)[name], (b as Settings)[name]))
  );
}
