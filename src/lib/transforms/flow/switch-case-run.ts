import { columnFromValues, textAt } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { NO_ROW } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { requireField } from '$lib/data/field';
import { KeyTable } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import { sendSettled } from '$lib/engine/plugin/streaming';
import type { RowWriter, TransformContext } from '$lib/engine/plugin/transform';
import { takeFlagged } from '../conditions';
import { parseConstant } from '../constants';
import { caseField, type SwitchSettings } from './switch-case';

export async function route(context: TransformContext<SwitchSettings>): Promise<void> {
  const { settings, input } = context;
  const { cases, otherwise } = settings;
  const [index, field] = [requireField(input.fields, settings.field), caseField(settings)];
  const table = new KeyTable();
  const values = columnFromValues(
    field.type,
    cases.map(({ value }) => parseConstant(field, value)),
  );
  const numbers = table.add(exactKeys([values], [field], cases.length));
  const match = settings.contains
    ? (column: Column) => firstContained(column as BytesColumn, cases, numbers)
    : (column: Column) => table.find(exactKeys([column], [field], column.length));

  /** Whether a target takes each value, by the value's number plus one. */
  const wanted = new Map<RowWriter, Uint8Array>();
  const want = (target: string, number: number): void => {
    const writer = context.target(target);
    wanted.set(writer, (wanted.get(writer) ?? new Uint8Array(table.size + 1)).with(number + 1, 1));
  };
  cases.forEach(({ target }, line) => want(target, numbers[line]));
  if (otherwise) want(otherwise, NO_ROW);

  for await (const batch of input.borrow()) {
    const problems = context.problems(batch);
    const read = batch.reportingTo(problems.report).column(index);
    const found = match(convertColumn(read, input.fields[index], field, problems.report));
    // With no error hop, what is sent is always the start of the batch.
    await sendSettled(problems, batch, async (rows) => {
      const flags = new Uint8Array(rows.length);
      for (const [writer, takes] of wanted) {
        for (let row = 0; row < flags.length; row++) flags[row] = takes[found[row] + 1];
        await writer.write(takeFlagged(rows, flags, 1));
      }
    });
  }
}

function firstContained(texts: BytesColumn, cases: SwitchSettings['cases'], numbers: Int32Array): Int32Array {
  return new Int32Array(texts.length).map((_, row) => {
    const text = textAt(texts, row);
    return numbers[cases.findIndex(({ value }) => (value === '' ? !text : text?.includes(value)))] ?? NO_ROW;
  });
}
