import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { takeColumn } from '$lib/data/column-rows';
import { convertColumn, formatColumn, parseColumn } from '$lib/data/column-text';
import { throwProblem, type ReportProblem } from '$lib/data/errors';
import { isNumeric, isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { KeyChanges, rowOrder } from '$lib/data/keys/row-order';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { indexesOf } from '../list-settings';
import { Aggregate } from '../statistics/aggregates';
import { inGroups, LastRows } from '../statistics/in-groups';
import { keptIndexes, type DenormaliserSettings, type Target } from './denormaliser';

type Context = TransformContext<DenormaliserSettings>;

export async function denormalise(context: Context): Promise<void> {
  const { settings, input, output, outputFields } = context;
  const keyIndex = requireField(input.fields, settings.keyField);
  const groupIndexes = indexesOf(input.fields, settings.groups);
  const changes = new KeyChanges(rowOrder(groupIndexes.map((index) => input.fields[index])), groupIndexes);
  const kept = keptIndexes(input.fields, settings);
  const lastRows = new LastRows();
  const targets = settings.targets.map(
    (target, at) => new TargetValues(target, outputFields[kept.length + at], context),
  );
  const write = async ({ stored, length }: Batch): Promise<void> => {
    const columns = kept.map((index) => stored[index]);
    for (const target of targets) columns.push(await target.take(length));
    await output.write(new Batch(outputFields, columns, length));
  };

  for await (const { batch, groups, starts, closed } of inGroups(input.borrow(), changes)) {
    const problems = context.problems(batch);
    const rowsOfKey = rowsByKey(batch, keyIndex, settings.targets);
    for (const target of targets)
      await target.add(
        batch,
        Int32Array.from(rowsOfKey.get(target.key)!),
        groups,
        closed + 1,
        problems.report,
      );
    await problems.settle(batch);
    const complete = lastRows.closedBy(batch, starts);
    if (closed > 0) await write(complete);
  }
  if (lastRows.open) await write(lastRows.open);
}

function rowsByKey(batch: Batch, index: number, targets: readonly Target[]): Map<string, number[]> {
  const field = batch.fields[index];
  // Hop reads these two types of key with no mask.
  const print = field.type === 'Integer' || field.type === 'Number' ? javaTexts : formatColumn;
  const keys = print(batch.column(index), field);
  const rows = new Map(targets.map(({ key }): [string, number[]] => [key, []]));
  for (let row = 0; row < batch.length; row++) {
    const key = textAt(keys, row);
    if (key) rows.get(key)?.push(row);
  }
  return rows;
}

/** The values of one new field, for the groups in hand. */
class TargetValues {
  readonly key: string;
  private readonly index: number;
  private readonly source: Field;
  /** The type in which values are combined. */
  private readonly working: Field;
  private readonly aggregate: Aggregate;
  private readonly joins: boolean;

  constructor(
    private readonly target: Target,
    private readonly result: Field,
    context: Context,
  ) {
    const { aggregate } = target;
    this.key = target.key;
    this.index = requireField(context.input.fields, target.source);
    this.source = readingField(context.input.fields[this.index], target, result);
    // The sum of texts is all of them, end to end.
    this.joins = result.type === 'String' && (aggregate === 'SUM' || aggregate === 'CONCAT_COMMA');
    if (aggregate === 'COUNT_ALL') this.working = makeField(result.name, 'Integer');
    else this.working = /^M/.test(aggregate) && result.type === 'String' ? this.source : result;
    const kinds = { '-': 'LAST_INCL_NULL', COUNT_ALL: 'COUNT_ANY' } as const;
    const kind = this.joins
      ? 'CONCAT_STRING'
      : aggregate === '-' || aggregate === 'COUNT_ALL'
        ? kinds[aggregate]
        : aggregate;
    const { name } = this.working;
    const setting = { name, subject: name, kind, argument: aggregate === 'SUM' ? '' : ',' } as const;
    this.aggregate = new Aggregate(
      setting,
      [this.working],
      this.working,
      'sorted',
      context.variables,
      context,
    );
  }

  add(
    batch: Batch,
    rows: Int32Array,
    groups: Int32Array,
    groupCount: number,
    report: ReportProblem,
  ): Promise<void> {
    const values = takeColumn(batch.column(this.index), rows);
    const column =
      this.target.aggregate === 'COUNT_ALL'
        ? values
        : convertColumn(values, this.source, this.working, (problem) =>
            report({ ...problem, row: rows[problem.row] }),
          );
    return this.aggregate.add(
      column,
      rows.map((row) => groups[row]),
      groupCount,
    );
  }

  async take(count: number): Promise<Column> {
    const column = await this.aggregate.take(count);
    // Joining no values gives an empty text, which this reads as null.
    if (this.joins) return parseColumn(column as BytesColumn, this.result, throwProblem);
    return convertColumn(column, this.working, this.result, throwProblem);
  }
}

/** Text is read by its own field's mask, unless the target says more. */
function readingField(source: Field, { mask, decimal, grouping, currency }: Target, { type }: Field): Field {
  if (source.type !== 'String') return source;
  if (isTemporal(type) && mask) return { ...source, mask };
  return isNumeric(type) && (decimal || grouping) ? { ...source, mask, decimal, grouping, currency } : source;
}
