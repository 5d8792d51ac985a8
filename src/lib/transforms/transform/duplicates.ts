// What the two transforms for unique rows share.
import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { indexesOf } from '../list-settings';

export const COMPARE_BY = { label: 'Compare by', help: 'With no fields listed, whole rows are compared.' };

export const rejectionSettings = {
  rejects: flag('reject_duplicate_row', {
    label: 'Send duplicates down the error hop',
    help: 'When off, or with no error hop, they are dropped.',
  }),
  description: text('error_description', {
    label: 'Error description',
    variables: true,
    when: { rejects: true },
  }),
};

export type UniqueContext<More = unknown> = TransformContext<
  SettingsOf<typeof rejectionSettings> & { keys: readonly { name: string }[] } & More
>;

export function comparedIndexes(fields: readonly Field[], keys: readonly { name: string }[]): number[] {
  return keys.length > 0 ? indexesOf(fields, keys) : [...fields.keys()];
}

export function rejectsDuplicates({ settings, hasErrorHop }: UniqueContext): boolean {
  return settings.rejects && hasErrorHop;
}

/** Sends all rows but `firsts`, which are in order, down the error hop. */
export async function rejectDuplicates(
  context: UniqueContext,
  batch: Batch,
  firsts: Int32Array,
  code: string,
): Promise<void> {
  const { keys, description } = context.settings;
  const problem = { field: keys.map(({ name }) => name).join(','), message: description, code };
  const problems = context.problems(batch);
  for (let row = 0, next = 0; row < batch.length; row++) {
    if (firsts[next] === row) next++;
    else problems.report({ ...problem, row });
  }
  await problems.settle(batch);
}
