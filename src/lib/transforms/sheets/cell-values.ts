// From a cell to the value of a field.
import { valueConverter } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { isNumeric, type Field, type ValueType } from '$lib/data/field';
import { instantOfWallTime, timeZone } from '$lib/data/masks/time-zone';
import type { Value } from '$lib/data/value';
import { trimText } from '$lib/data/whitespace';
import { DateCell, type Cell, type ErrorCell } from '$lib/formats/spreadsheet/cells';

type Convert = (value: Value) => Value;

/** Whether strict types let a cell of this type into that field. */
function fits(cell: ValueType, { type }: Field): boolean {
  if (type === 'String' || type === cell) return true;
  if (cell === 'String') return !isNumeric(type) && type !== 'Date' && type !== 'Boolean';
  return cell === 'Number' ? isNumeric(type) : cell === 'Date' && type === 'Timestamp';
}

/** Throws `ValueError`. */
export function cellReader(
  field: Field,
  isStrict: boolean,
): (cell: Exclude<Cell, null | ErrorCell>) => Value {
  const from = (type: ValueType): Convert => {
    if (!isStrict || fits(type, field))
      return valueConverter({ ...field, type, length: -1, precision: -1 }, field);
    return () => {
      throw new ValueError(`It holds a ${type}, and the field's type is ${field.type}`);
    };
  };
  const [fromDate, fromBoolean] = [from('Date'), from('Boolean')];
  const fromText: Convert =
    field.type === 'String' ? (text) => trimText(text as string, field.trim) : from('String');
  const fromNumber = from('Number');
  const zone = timeZone();
  return (cell) => {
    if (typeof cell === 'string') return fromText(cell);
    if (typeof cell === 'number') return fromNumber(cell);
    return cell instanceof DateCell ? fromDate(instantOfWallTime(cell.wall, zone)) : fromBoolean(cell);
  };
}
