import type { Column } from './column';
import { convertColumn } from './column-text';
import { throwProblem } from './errors';
import type { Field } from './field';

/** `convertColumn`, but a column of the right type stays as it is, untrimmed. Throws `RowError`. */
export function changeType(column: Column, from: Field, to: Field): Column {
  return from.type === to.type ? column : convertColumn(column, from, to, throwProblem);
}
