import { Batch } from '$lib/data/batch';
import { textParser } from '$lib/data/convert';
import { ValueError } from '$lib/data/errors';
import { appendFields } from '$lib/data/field';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldColumns } from '$lib/model/settings/common';
import { table, text } from '$lib/model/settings/setting';
import { Grid3x3 } from 'lucide';
import { emptyStringColumn, typedField } from '../constants';

export const dataGrid = defineTransform({
  type: 'DataGrid',
  name: 'Data grid',
  category: 'Input',
  tags: ['table', 'static', 'test data', 'reference'],
  icon: Grid3x3,
  help: 'Gives rows that you type in. They are kept in the pipeline itself.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      columns: { ...fieldColumns, emptyString: emptyStringColumn },
    }),
    lines: table('data/line', {
      label: 'Rows',
      cellsNamedBy: 'fields',
      columns: {
        items: table('item', {
          label: 'Values',
          injectionKey: false,
          columns: { text: text('', { label: 'Value' }) },
        }),
      },
    }),
  },
  input: 'none',
  fields: ({ settings }) => appendFields([], ...settings.fields.map(typedField)),
  async run(context) {
    const { settings, outputFields } = context;
    const parsers = outputFields.map(textParser);
    const problems = context.problems(
      Batch.fromRows(
        [],
        settings.lines.map(() => []),
      ),
      (row) => `line ${row + 1} of the grid`,
    );
    const rows = settings.lines.map(({ items }, row) =>
      settings.fields.map(({ name, type, emptyString }, index) => {
        const value = items[index]?.text ?? '';
        if (emptyString || value === '') return emptyString && type === 'String' ? '' : null;
        try {
          return parsers[index](value);
        } catch (error) {
          if (!(error instanceof ValueError)) throw error;
          problems.report({ row, field: name, value, message: error.message });
          return null;
        }
      }),
    );
    await writeInPieces(context, await problems.settle(Batch.fromRows(outputFields, rows)));
  },
});
