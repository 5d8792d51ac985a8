import { Batch } from '$lib/data/batch';
import { NO_ROW, takeColumn } from '$lib/data/column-rows';
import { UserError } from '$lib/data/errors';
import { appendFields, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text } from '$lib/model/settings/setting';
import { FoldVertical } from 'lucide';

export const flattener = defineTransform({
  type: 'Flattener',
  formerTypes: ['Flatterner'],
  name: 'Row flattener',
  category: 'Transform',
  tags: ['rows to columns', 'pivot', 'transpose', 'combine'],
  icon: FoldVertical,
  help: "Makes one row of every few, with a field's successive values side by side. The other fields are those of the last of them.",
  settings: {
    source: text('field_name', { label: 'Field to flatten', role: 'input-field', required: true }),
    targets: table('fields/field', {
      label: 'New fields',
      help: 'One for each row that goes into an output row. If the rows run out, the rest are null.',
      columns: { name: text('name', { label: 'Name', role: 'new-field', required: true }) },
    }),
  },
  fields({ settings: { source, targets }, input }) {
    const index = requireField(input, source);
    if (targets.length === 0) throw new UserError('It needs at least one new field.');
    return appendFields(input.toSpliced(index, 1), ...targets.map(({ name }) => ({ ...input[index], name })));
  },
  async run({ settings: { source, targets }, input, output, outputFields }) {
    const [index, width] = [requireField(input.fields, source), targets.length];
    const flatten = ({ stored, length }: Batch, count: number): Batch => {
      const rowsAt = (place: number, pastEnd: number): Int32Array =>
        new Int32Array(count).map((_, group) =>
          group * width + place < length ? group * width + place : pastEnd,
        );
      const lastRows = rowsAt(width - 1, length - 1);
      const columns = [
        ...stored.toSpliced(index, 1).map((column) => takeColumn(column, lastRows)),
        ...targets.map((_, place) => takeColumn(stored[index], rowsAt(place, NO_ROW))),
      ];
      return new Batch(outputFields, columns, count);
    };
    let rest: Batch | undefined;
    for await (const batch of input.borrow()) {
      const rows = rest ? Batch.concat(input.fields, [rest, batch]) : batch;
      const count = Math.floor(rows.length / width);
      await output.write(flatten(rows, count));
      rest = count * width < rows.length ? rows.slice(count * width).copy() : undefined;
    }
    if (rest) await output.write(flatten(rest, 1));
  },
});
