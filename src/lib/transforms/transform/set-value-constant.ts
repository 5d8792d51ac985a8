import { takeColumn } from '$lib/data/column-rows';
import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text } from '$lib/model/settings/setting';
import { Stamp } from 'lucide';
import { changeColumns, type ColumnChange } from '../field-changes';
import { EMPTY_STRING_HELP, replacementCell, replacementMask } from '../set-cells';

export const setValueConstant = defineTransform({
  type: 'SetValueConstant',
  name: 'Set field value to a constant',
  category: 'Transform',
  tags: ['overwrite', 'assign', 'fixed', 'mask out'],
  icon: Stamp,
  help: 'Overwrites fields with a fixed value. They keep their type and format.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      columns: {
        name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'FIELD_NAME' }),
        value: text('value', { label: 'Value', injectionKey: 'REPLACE_VALUE' }),
        mask: replacementMask,
        isEmpty: flag('set_empty_string', {
          label: 'Empty string',
          help: EMPTY_STRING_HELP,
          advanced: true,
          injectionKey: 'EMPTY_STRING',
        }),
      },
      rowForField: ({ name }) => ({ name }),
    }),
    usesVariables: flag('usevar', { label: 'Replace variables in the values', injectionKey: 'USE_VARIABLE' }),
  },
  errorHop: true,
  fields({ settings, input }) {
    if (settings.fields.length === 0) throw new UserError('List the fields to overwrite.');
    const positions = settings.fields.map(({ name }) => requireField(input, name));
    const twice = positions.find((position, line) => positions.indexOf(position) < line);
    if (twice !== undefined) throw new UserError(`The field '${input[twice].name}' is listed twice.`);
    return input;
  },
  run(context) {
    const { settings, input, variables } = context;
    const changes = settings.fields.map((line): ColumnChange => {
      const target = requireField(input.fields, line.name);
      const value = settings.usesVariables ? variables.resolve(line.value) : line.value;
      const cellFor = replacementCell(input.fields[target], { ...line, value });
      return {
        target,
        compute: ({ length }, report) =>
          takeColumn(cellFor(new Uint8Array(length).fill(1), report), new Int32Array(length)),
      };
    });
    return changeColumns(context, changes, 'SVC001');
  },
});
