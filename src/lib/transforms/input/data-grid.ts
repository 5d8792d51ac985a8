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
  injection: {
    keys: { injectionDatalines: 'Rows: the values of one, joined', splitter: 'Rows: what joins the values' },
    apply(settings, injected) {
      const [lines, splitters] = ['injectionDatalines', 'splitter'].map((key) => injected.get(key));
      if (lines === undefined) return settings;
      const itemsOf = (line: string | null, row: number): string[] => {
        const splitter = typeof splitters === 'string' ? splitters : splitters?.[row];
        return line === null ? [] : splitter ? line.split(splitter) : [line];
      };
      const rows = [lines]
        .flat()
        .map((line, row) => ({ items: itemsOf(line, row).map((text) => ({ text })) }));
      return { ...settings, lines: rows };
    },
  },
  // As in Hop, a field with no type is text.
  fields: ({ settings }) =>
    appendFields(
      [],
      ...settings.fields.map((row) => typedField(row.type === 'None' ? { ...row, type: 'String' } : row)),
    ),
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
      settings.fields.map(({ name, emptyString }, index) => {
        const { type } = outputFields[index];
        const value = items[index]?.text ?? '';
        if (emptyString || value === '') return emptyString && type === 'String' ? '' : null;
        // As in Hop, spaces alone are no value.
        if (value.trim() === '') return type === 'String' ? '' : null;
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
