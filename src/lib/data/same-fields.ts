import { UserError } from './errors';
import type { Field } from './field';

export function requireSameFields(
  from: string,
  fields: readonly Field[],
  expected: readonly Field[],
  namesCount: boolean,
): void {
  const agrees = ({ name, type }: Field, index: number): boolean =>
    type === expected[index].type &&
    (!namesCount || name.toLowerCase() === expected[index].name.toLowerCase());
  if (fields.length === expected.length && fields.every(agrees)) return;
  throw new UserError(
    `Rows from '${from}' have the fields ${listFields(fields)}, but ${listFields(expected)} were expected. ` +
      'All rows that enter a transform need the same fields in the same order.',
  );
}

function listFields(fields: readonly Field[]): string {
  return `(${fields.map(({ name, type }) => `${name} ${type}`).join(', ')})`;
}
