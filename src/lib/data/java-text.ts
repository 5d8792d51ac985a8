import { buildColumn, textAt, valueAt } from './cells';
import type { BytesColumn, Column } from './column';
import { formatColumn } from './column-text';
import { doubleText } from './decimal';
import { throwProblem, type ReportProblem } from './errors';
import { makeField, type Field, type ValueType } from './field';

const UNMASKED: Partial<Record<ValueType, Field>> = {
  Integer: makeField('', 'Integer', { mask: '0' }),
  Boolean: makeField('', 'Boolean', { length: 5 }),
  Date: makeField('', 'Date', { mask: 'EEE MMM dd HH:mm:ss zzz yyyy' }),
  Timestamp: makeField('', 'Timestamp', { mask: 'yyyy-MM-dd HH:mm:ss.SSSSSSSSS' }),
};

/** Values as Java writes them, with no mask and no trimming. */
export function javaTexts(column: Column, field: Field, report: ReportProblem = throwProblem): BytesColumn {
  const { type } = field;
  if (type === 'String' || type === 'JSON') return column as BytesColumn;
  const build = (textOf: (row: number) => string | null): BytesColumn =>
    buildColumn('String', column.length, textOf) as BytesColumn;
  if (type === 'Number' || type === 'BigNumber') {
    return build((row) => {
      const value = valueAt(column, type, row);
      return typeof value === 'number' ? doubleText(value) : (value?.toString() ?? null);
    });
  }
  const texts = formatColumn(column, UNMASKED[type] ?? field, report);
  return type === 'Timestamp' ? build((row) => textAt(texts, row)?.replace(/0{1,8}$/, '') ?? null) : texts;
}
