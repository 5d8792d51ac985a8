import type { Condition } from '$lib/data/condition';
import { CONDITION_SCHEMA, conditionToSettings } from './condition-schema';
import type { Schema, Setting, Settings } from './setting';
import { applies, sameValue } from './values';

/** What in these values stops a run, each as a sentence that names the setting. */
export function checkSettings(schema: Schema, values: Settings): string[] {
  return Object.entries(schema)
    .filter(([, setting]) => !setting.hidden && applies(setting, values))
    .flatMap(([name, setting]) => checkSetting(setting, values[name]));
}

function checkSetting(setting: Setting, value: unknown): string[] {
  const named = `'${setting.label}' (${setting.key})`;
  if (setting.unsupported && !sameValue(value, setting.absent)) {
    return [`The setting ${named} is not supported: ${setting.unsupported}.`];
  }
  if (setting.kind === 'text' && setting.required && value === '') return [`The setting ${named} is empty.`];
  if (setting.kind === 'choice' && !Object.hasOwn(setting.options, value as string)) {
    return [`The setting ${named} has the unknown value '${value}'.`];
  }
  if (setting.kind === 'condition')
    return checkSettings(CONDITION_SCHEMA, conditionToSettings(value as Condition));
  if (setting.kind !== 'table') return [];
  return (value as Settings[]).flatMap((row, index) =>
    checkSettings(setting.columns, row).map((problem) => `${setting.label}, line ${index + 1}: ${problem}`),
  );
}
