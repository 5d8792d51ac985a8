// What the declarations of the transforms that write to a table share.
import { requireField, type Field } from '$lib/data/field';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { flag, text, type FlagSetting, type TextSetting } from '$lib/model/settings/setting';

export const COMMIT_SIZE = {
  label: 'Commit size',
  help: 'The rows in each transaction. 0 commits each row.',
  injectionKey: 'COMMIT_SIZE',
};

export function commitSetting(initial: string, details: Partial<TextSetting> = {}): TextSetting {
  return text('commit', { ...COMMIT_SIZE, initial, variables: true, ...details });
}

/** `withNone` stands for 0. */
export function commitSizeOf(commit: string | number, withNone = 1): number {
  const size = typeof commit === 'number' ? commit : wholeNumber(commit, COMMIT_SIZE.label, 0);
  return size > 0 ? size : withNone;
}

/** Rows always go to the database in batches. */
export function batchSetting(key: string, injectionKey?: string): FlagSetting {
  return flag(key, { label: 'Use batches', hidden: true, injectionKey });
}

export function fieldSetting(key: string, details: Partial<TextSetting> = {}): TextSetting {
  return text(key, { label: 'Field', role: 'input-field', ...details });
}

export interface Mapping {
  readonly column: string;
  readonly field: string;
}

/** The incoming fields under the names of their columns. */
export function asColumns(input: readonly Field[], mappings: readonly Mapping[]): Field[] {
  return mappings.map(({ column, field }) => ({ ...input[requireField(input, field)], name: column }));
}
