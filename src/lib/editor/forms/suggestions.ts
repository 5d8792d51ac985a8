// What a text box offers, by its setting's role.
import type { Field } from '$lib/data/field';
import type { Suggestion } from '$lib/engine/plugin/aid';
import { isSecretName, type Variables } from '$lib/engine/variables';
import type { Settings, TextSetting } from '$lib/model/settings/setting';
import { isConnection } from '../databases/project-databases.svelte';
import type { FormScope } from './scope';

export type { Suggestion };

const NUMBER_MASKS = ['#', '0', '0.00', '#.#', '#,##0', '#,##0.00', '000000', '0.00%', '0.###E0'];
const DATE_MASKS = [
  'yyyy-MM-dd',
  'yyyy-MM-dd HH:mm:ss',
  "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
  'yyyy/MM/dd HH:mm:ss.SSS',
  'yyyyMMdd',
  'dd/MM/yyyy',
  'dd.MM.yyyy',
  'MM/dd/yyyy',
  'HH:mm:ss',
];
const ENCODINGS = ['UTF-8', 'windows-1252', 'ISO-8859-1', 'ISO-8859-15', 'UTF-16LE', 'UTF-16BE', 'US-ASCII'];
const INVISIBLE: Readonly<Record<string, string>> = { '\t': 'Tab', ' ': 'Space' };

export function nameOfInvisible(text: string): string | undefined {
  return Object.hasOwn(INVISIBLE, text) ? INVISIBLE[text] : undefined;
}

export function hasSuggestions({ role, suggestions }: TextSetting): boolean {
  const offering = [
    'input-field',
    'date-or-number-mask',
    'encoding',
    'metadata',
    'info',
    'target',
    'transform',
    'schema',
    'table',
    'column',
  ];
  return !!suggestions || offering.includes(role ?? '');
}

/** `siblings` are the other values of its form or row. */
export async function suggestionsFor(
  setting: TextSetting,
  siblings: Settings,
  scope: FormScope,
): Promise<Suggestion[]> {
  const plain = (values: readonly string[]): Suggestion[] =>
    values.map((value) => ({ value, detail: nameOfInvisible(value) }));
  const aid = scope.aidFor?.(setting);
  if (aid?.suggest) return aid.suggest(siblings);
  if (setting.suggestions) return plain(setting.suggestions);
  switch (setting.role) {
    case 'input-field':
      return fieldSuggestions(scope.fields?.(setting.of) ?? []);
    case 'date-or-number-mask':
      return maskSuggestions(Object.values(siblings));
    case 'encoding':
      return plain(ENCODINGS);
    case 'metadata':
      if (isConnection(setting)) return plain(await scope.project.databases.names());
      return plain(await scope.project.metadata.names(setting.of ?? ''));
    case 'info':
    case 'target':
    case 'transform':
      return plain(scope.neighbours?.(setting.role) ?? []);
    case 'schema':
    case 'table':
    case 'column':
      return (await import('../databases/forms/places')).nameSuggestions(setting, siblings, scope);
    default:
      return [];
  }
}

export function fieldSuggestions(fields: readonly Field[]): Suggestion[] {
  return fields.map(({ name, type }) => ({ value: name, detail: type }));
}

/** Those for dates or for numbers, where one of `hints` is such a type. */
export function maskSuggestions(hints: readonly unknown[]): Suggestion[] {
  const names = (...types: string[]): boolean => types.some((type) => hints.includes(type));
  const dates = names('Integer', 'Number', 'BigNumber') ? [] : DATE_MASKS;
  const numbers = names('Date', 'Timestamp') ? [] : NUMBER_MASKS;
  return [...numbers, ...dates].map((value) => ({ value }));
}

export function variableSuggestions(variables: Variables): Suggestion[] {
  const isBuiltIn = (name: string): number => Number(name.includes('.') || name.startsWith('HOP_'));
  return Object.entries(variables.toRecord())
    .sort(([a], [b]) => isBuiltIn(a) - isBuiltIn(b) || a.localeCompare(b))
    .map(([name, value]) => ({ value: name, detail: isSecretName(name) ? '••••' : value }));
}
