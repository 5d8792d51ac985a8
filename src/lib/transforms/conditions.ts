// Conditions in settings, whose constants may hold variables.
import type { Batch } from '$lib/data/batch';
import { rowsFlagged } from '$lib/data/column-rows';
import { compileCondition, type BatchTest } from '$lib/data/compile-condition';
import type { Condition } from '$lib/data/condition';
import type { Field } from '$lib/data/field';
import type { RowWriter } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';

export function conditionTest(
  condition: Condition,
  variables: Variables,
  fields: readonly Field[],
): BatchTest {
  return compileCondition(withVariables(condition, variables), fields);
}

/** Throws if it cannot work. A variable may be known only to the run, so a condition with one passes. */
export function checkCondition(condition: Condition, variables: Variables, fields: readonly Field[]): void {
  const resolved = withVariables(condition, variables);
  if (!hasVariables(resolved)) compileCondition(resolved, fields);
}

function withVariables({ constant, children, ...rest }: Condition, variables: Variables): Condition {
  return {
    ...rest,
    constant: constant && { ...constant, text: variables.resolve(constant.text) },
    children: children.map((child) => withVariables(child, variables)),
  };
}

function hasVariables({ constant, children }: Condition): boolean {
  return /\$\{|%%/.test(constant?.text ?? '') || children.some(hasVariables);
}

export function takeFlagged(batch: Batch, flags: Uint8Array, wanted: number): Batch {
  const rows = rowsFlagged(flags.subarray(0, batch.length), wanted);
  return rows.length === batch.length ? batch : batch.take(rows);
}

export async function writeFlagged(
  writer: RowWriter,
  batch: Batch,
  flags: Uint8Array,
  wanted: number,
): Promise<void> {
  const take = (): Batch => takeFlagged(batch, flags, wanted);
  if (!(await writer.writeLent?.(batch.length, take))) await writer.write(take());
}
