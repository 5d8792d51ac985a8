import { appendFields, makeField } from '$lib/data/field';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldColumns, withInjectionKeys } from '$lib/model/settings/common';
import { table } from '$lib/model/settings/setting';
import { ArrowDownToLine } from 'lucide';

const { name, type, length, precision } = fieldColumns;
const columns = withInjectionKeys(
  { name, type, length, precision },
  { name: 'FIELD_NAME', type: 'FIELD_TYPE', length: 'FIELD_LENGTH', precision: 'FIELD_PRECISION' },
);

export const rowsFromResult = defineTransform({
  type: 'RowsFromResult',
  name: 'Get rows from result',
  category: 'Workflow',
  tags: ['previous', 'loop', 'receive'],
  icon: ArrowDownToLine,
  help: "Gives the rows that the workflow's previous action handed over, with their own fields.",
  settings: {
    fields: table('fields/field', {
      label: 'Expected fields',
      help: 'For the forms downstream, and for a run in which no row comes.',
      columns,
    }),
  },
  input: 'none',
  fields: ({ settings }) =>
    appendFields([], ...settings.fields.map(({ name, type, ...sizes }) => makeField(name, type, sizes))),
  discoverFields: async ({ previous }) => previous.rows[0]?.fields ?? 'unknown',
  async run(context) {
    for (const batch of await context.pipeline.previousRows()) {
      context.count('read', batch.length);
      await writeInPieces(context, batch);
    }
  },
});
