import { UserError } from '$lib/data/errors';
import { usablePassword } from '$lib/model/password';
import type { Schema, Settings } from '$lib/model/settings/setting';
import { mapTexts } from '$lib/model/settings/values';
import type { Variables } from './variables';

export function resolveSettings<Values extends Settings>(
  schema: Schema,
  values: Values,
  variables: Variables,
): Values {
  return mapTexts(schema, values, (text, { role, variables: hasVariables }) => {
    const resolved = hasVariables ? variables.resolve(text) : text;
    return role === 'secret' ? usablePassword(resolved) : resolved;
  }) as Values;
}

/** Reads a number that is stored as text so that it can hold a variable. */
export function wholeNumber(text: string, label: string, whenEmpty?: number): number {
  if (text.trim() === '' && whenEmpty !== undefined) return whenEmpty;
  return Number(wholeBigInt(text, label));
}

export function wholeBigInt(text: string, label: string): bigint {
  if (!/^[+-]?\d+$/.test(text.trim()))
    throw new UserError(`'${label}' must be a whole number, not '${text}'.`);
  return BigInt(text.trim());
}

/** For the settings in which Hop takes anything but a whole number as `otherwise`. */
export function wholeOr(text: string, otherwise: bigint): bigint {
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : otherwise;
}

/** A form cannot show a control character, and XML cannot hold most of them. Resolving gives it back. */
export function visible(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `$[${control.charCodeAt(0).toString(16).padStart(2, '0')}]`);
}
