// The WHERE clause by which a row finds its rows in a table.
import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { isNullValue } from '$lib/data/compare';
import { makeField, requireField, type Field } from '$lib/data/field';
import type { Database } from '$lib/formats/sql/database';
import { fieldsOfTest, type KeyTest } from './keyed-settings';

const NULL_SAFE: Partial<Record<Database['product'], string>> = {
  mysql: '<=>',
  sqlite: 'IS',
  duckdb: 'IS NOT DISTINCT FROM',
};
const IS_NULL = makeField('is null', 'Integer');

export class KeyTests {
  readonly sql: string;
  /** Elsewhere the form that matches nulls is one that no index serves, so a parameter says which test applies. */
  private readonly parts: { readonly index: number; readonly isNullFlag: boolean }[] = [];

  constructor({ names, product }: Database, keys: readonly KeyTest[], input: readonly Field[]) {
    const tests = keys.map((key) => {
      const column = names.quote(key.column);
      const indexes = fieldsOfTest(key).map((name) => requireField(input, name));
      this.parts.push(...indexes.map((index) => ({ index, isNullFlag: false })));
      if (key.test !== '= ~NULL')
        return `${column} ${key.test} ${indexes.map(() => '?').join(' AND ')}`.trimEnd();
      if (NULL_SAFE[product]) return `${column} ${NULL_SAFE[product]} ?`;
      this.parts.push({ index: indexes[0], isNullFlag: true });
      return `(${column} = ? OR (${column} IS NULL AND ? = 1))`;
    });
    this.sql = tests.join(' AND ') || '1 = 1';
  }

  parameters(batch: Batch): Batch {
    const flags = (index: number) =>
      buildColumn('Integer', batch.length, (row) => (isNullValue(batch.value(row, index)) ? 1n : 0n));
    return new Batch(
      this.parts.map(({ index, isNullFlag }) => (isNullFlag ? IS_NULL : batch.fields[index])),
      this.parts.map(({ index, isNullFlag }) => (isNullFlag ? flags(index) : batch.column(index))),
      batch.length,
    );
  }
}
