import { columnFromValues } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { compareColumns } from '$lib/data/kernels/compare-columns';
import { replaceCells } from '$lib/data/kernels/replace-cells';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text } from '$lib/model/settings/setting';
import { CircleOff } from 'lucide';
import { parseConstant } from '../constants';
import { changeColumns, type ColumnChange } from '../field-changes';

export const nullIf = defineTransform({
  type: 'NullIf',
  name: 'Null if',
  category: 'Transform',
  tags: ['blank', 'missing', 'placeholder', 'n/a', 'clean'],
  icon: CircleOff,
  help: 'Turns a given value into a null.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      help: "A value is read in its field's format. A field may be listed more than once.",
      columns: {
        name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'FIELDNAME' }),
        value: text('value', { label: 'Value', injectionKey: 'FIELDVALUE' }),
      },
      rowForField: ({ name }) => ({ name }),
    }),
  },
  fields({ settings, input }) {
    for (const { name } of settings.fields) requireField(input, name);
    return input;
  },
  run(context) {
    const changes = context.settings.fields.map(({ name, value }): ColumnChange => {
      const target = requireField(context.input.fields, name);
      const field = context.input.fields[target];
      const [unwanted, nothing] = [parseConstant(field, value), null].map((cell) =>
        columnFromValues(field.type, [cell]),
      );
      return {
        target,
        compute(batch, _, current) {
          const column = current[target] === batch.stored[target] ? batch.column(target) : current[target];
          const orders = compareColumns(column, unwanted, field);
          const equal = new Uint8Array(orders.length);
          for (let row = 0; row < equal.length; row++) equal[row] = Number(orders[row] === 0);
          return replaceCells(column, equal, nothing);
        },
      };
    });
    return changeColumns(context, changes);
  },
});
