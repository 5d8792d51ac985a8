import { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { textFormatter, valueConverter } from '$lib/data/convert';
import { findField, makeField, requireField, type Field } from '$lib/data/field';
import { rowOrder } from '$lib/data/keys/row-order';
import { textIn } from '$lib/data/row-text';
import type { Row, Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Sorter } from '$lib/engine/sorter';
import { shareOf } from '$lib/engine/spill';
import { connect, type Database } from '$lib/formats/sql/database';
import { conform } from '$lib/formats/sql/values';
import { COUNTS, type CompareSettings } from './table-compare';

type Context = TransformContext<CompareSettings>;
type Counts = Partial<Record<(typeof COUNTS)[number], number>> & { errors: number };

interface Difference {
  readonly code: string;
  readonly message: string;
  readonly column?: string;
  /** The key, the reference value and the compared one. */
  readonly texts?: readonly (string | undefined)[];
}

interface Side {
  readonly database: Database;
  readonly table: string;
  /** A query with its columns left out. */
  select(columns: string): string;
  readonly fields: readonly Field[];
}

export async function compareTables(context: Context): Promise<void> {
  const { settings, outputFields } = context;
  const databases = [
    await connect(context, settings.referenceConnection),
    await connect(context, settings.compareConnection),
  ];
  for await (const batch of context.input) {
    for (let index = 0; index < batch.length; index++) {
      const row = batch.slice(index, index + 1);
      const counts = await new Comparison(context, row).run(databases);
      const values = COUNTS.map((id) => (counts[id] === undefined ? null : BigInt(counts[id])));
      await context.output.write(Batch.fromRows(outputFields, [[...row.row(0), ...values]]));
    }
  }
}

class Comparison {
  private readonly counts: Counts = { errors: 0 };

  constructor(
    private readonly context: Context,
    private readonly row: Batch,
  ) {}

  async run(databases: readonly Database[]): Promise<Counts> {
    const { settings } = this.context;
    const keys = this.list(settings.keys);
    if (!this.text(settings.referenceTable) || !this.text(settings.compareTable))
      await this.report({ code: 'TAC008', message: 'A table has no name.' });
    else if (keys.length === 0) await this.report({ code: 'TAC007', message: 'No key columns are given.' });
    else
      await this.compare(
        await this.side(databases[0], 'reference'),
        await this.side(databases[1], 'compare'),
        keys,
      );
    return this.counts;
  }

  private text(field: string): string {
    return (field && textIn(this.row, field)) || '';
  }

  private list(field: string): string[] {
    return this.text(field)
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean);
  }

  private async side(database: Database, which: 'reference' | 'compare'): Promise<Side> {
    const { settings } = this.context;
    const [schema, table, cte] = (['Schema', 'Table', 'Cte'] as const).map((part) =>
      this.text(settings[`${which}${part}`]),
    );
    const from = cte ? database.names.quote(`_${table}`) : database.names.table(schema, table);
    const select = (columns: string): string => `${cte}\nSELECT ${columns} FROM ${from}`;
    const excluded = this.list(settings.excluded).map((name) => name.toLowerCase());
    const fields = (await database.describe(select('*'))).filter(
      ({ name }) => !excluded.includes(name.toLowerCase()),
    );
    return { database, table, select, fields };
  }

  private async compare(left: Side, right: Side, keys: readonly string[]): Promise<void> {
    const zeros = { referenceRows: 0, compareRows: 0, leftErrors: 0, innerErrors: 0, rightErrors: 0 };
    if (left.fields.length !== right.fields.length) {
      Object.assign(this.counts, zeros);
      const message = `${left.table} has ${left.fields.length} columns, and ${right.table} has ${right.fields.length}.`;
      return this.report({ code: 'TAC001', message });
    }
    for (const [side, code] of [
      [left, 'TAC002'],
      [right, 'TAC003'],
    ] as const)
      for (const key of keys.filter((name) => findField(side.fields, name) < 0))
        await this.report({ code, message: `${side.table} has no column '${key}'.` });
    if (this.counts.errors > 0) return;

    const counts = Object.assign(this.counts, zeros);
    const keyFields = keys.map((key) => left.fields[requireField(left.fields, key)]);
    const fields = [...keyFields, ...left.fields.filter((field) => !keyFields.includes(field))];
    const others = fields.map(({ name }) => right.fields[requireField(right.fields, name)]);
    const theirs = [...keyFields, ...others.slice(keys.length)];
    const comparators = fields.map((field, index) => valueComparator(field, theirs[index]));
    const [lefts, rights] = [
      this.sorted(left, fields, fields, keys.length),
      this.sorted(right, others, theirs, keys.length),
    ];
    const keyOf = (row: Row): string =>
      keyFields.map((field, index) => `${field.name} = '${printed(field, row[index])}'`).join(' and ');
    for (let a = (await lefts.next()).value, b = (await rights.next()).value; a || b;) {
      const order = !a
        ? 1
        : !b
          ? -1
          : keyFields.reduce((found, _, index) => found || comparators[index](a![index], b![index]), 0);
      if (order !== 0) {
        counts[order < 0 ? 'leftErrors' : 'rightErrors']++;
        const [has, lacks, key] = order < 0 ? [left, right, keyOf(a!)] : [right, left, keyOf(b!)];
        const message = `${has.table} has a row where ${key}, and ${lacks.table} has none.`;
        await this.report({ code: order < 0 ? 'TAC005' : 'TAC004', message, texts: [key] });
      }
      let differs = false;
      for (let index = keys.length; order === 0 && index < fields.length; index++) {
        if (comparators[index](a![index], b![index]) === 0) continue;
        differs = true;
        const texts = [keyOf(a!), shown(fields[index], a![index]), shown(theirs[index], b![index])];
        await this.report({
          code: 'TAC006',
          message: 'The values differ.',
          column: fields[index].name,
          texts,
        });
      }
      if (differs) [counts.innerErrors, counts.errors] = [counts.innerErrors + 1, counts.errors + 1];
      if (order <= 0) [a, counts.referenceRows] = [(await lefts.next()).value, counts.referenceRows + 1];
      if (order >= 0) [b, counts.compareRows] = [(await rights.next()).value, counts.compareRows + 1];
    }
  }

  /** Sorted here, because two databases need not agree on the order of texts and nulls. */
  private async *sorted(
    side: Side,
    columns: readonly Field[],
    fields: readonly Field[],
    keys: number,
  ): AsyncGenerator<Row, undefined> {
    const { database, select } = side;
    const keyFields = fields.slice(0, keys);
    const sorter = new Sorter(
      fields,
      rowOrder(keyFields),
      [...keyFields.keys()],
      shareOf(this.context, 1 / 2),
    );
    const stream = await database.stream(
      select(columns.map(({ name }) => database.names.exact(name)).join(', ')),
    );
    for (let batch; (batch = await stream.read(this.context.batchRows));)
      await sorter.add(conform(batch, fields));
    await stream.close();
    for await (const batch of sorter.sorted()) {
      await this.context.checkpoint();
      yield* batch.rows();
    }
  }

  private async report({ code, message, column = '', texts = [] }: Difference): Promise<void> {
    const { context, row } = this;
    const { keyText, referenceValue, compareValue } = context.settings;
    if (!column) this.counts.errors++;
    if (!context.hasErrorHop) return context.log.detailed(message);
    const values = row.row(0);
    [keyText, referenceValue, compareValue].forEach((name, at) => {
      if (!name || texts[at] === undefined) return;
      const index = requireField(row.fields, name);
      values[index] = valueConverter(makeField(name, 'String'), row.fields[index])(texts[at]);
    });
    const filled = Batch.fromRows(row.fields, [values]);
    const problems = context.problems(filled);
    problems.report({ row: 0, field: column, message, code });
    await problems.settle(filled);
  }
}

function printed(field: Field, value: Value): string {
  return textFormatter({ ...field, length: -1 })(value) ?? 'null';
}

function shown(field: Field, value: Value): string {
  return field.type === 'String' ? `'${printed(field, value)}'` : printed(field, value);
}
