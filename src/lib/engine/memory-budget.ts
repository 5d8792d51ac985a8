import { UserError } from '$lib/data/errors';
import { wholeNumber } from './resolve-settings';
import type { Variables } from './variables';

export const MEMORY_BUDGET_VARIABLE = 'SLUICE_MEMORY_BUDGET_MB';
export const DEFAULT_MEMORY_BUDGET_MB = 256;

/** The bytes of rows that one transform copy may hold before it spills. */
export function memoryBudgetOf(variables: Variables): number {
  const given = variables.get(MEMORY_BUDGET_VARIABLE) ?? '';
  const megabytes = wholeNumber(given, MEMORY_BUDGET_VARIABLE, DEFAULT_MEMORY_BUDGET_MB);
  if (megabytes < 0) throw new UserError(`'${MEMORY_BUDGET_VARIABLE}' cannot be negative.`);
  return megabytes * 2 ** 20;
}
