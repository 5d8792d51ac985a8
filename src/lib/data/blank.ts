import { isNull, type Column } from './column';
import type { ValueType } from './field';
import { valueOptions } from './value-options';

/** Null, or an empty text where Hop takes that for null. */
export function isBlank(column: Column, row: number, emptyIsNull: boolean): boolean {
  if (isNull(column, row)) return true;
  return emptyIsNull && column.layout === 'bytes' && column.offsets[row] === column.offsets[row + 1];
}

export function emptyIsNullIn(type: ValueType): boolean {
  return type === 'String' && !valueOptions().emptyDiffersFromNull;
}
