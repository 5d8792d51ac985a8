import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import { nullFlags } from '$lib/data/kernels/compare-columns';
import { replaceCells } from '$lib/data/kernels/replace-cells';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { PaintBucket } from 'lucide';
import { changeColumns, type ColumnChange } from '../field-changes';
import { EMPTY_STRING_HELP, replacementCell, replacementMask, type Replacement } from '../set-cells';

const value = { label: 'Value', variables: true };
const empty = { label: 'Empty string', help: EMPTY_STRING_HELP, advanced: true };
const forAll = { byField: false, byType: false };

const settings = {
  byField: flag('selectFields', {
    label: 'A value for each field',
    initial: true,
    injectionKey: 'SELECT_FIELDS',
  }),
  byType: flag('selectValuesType', {
    label: 'A value for each type',
    when: { byField: false },
    injectionKey: 'SELECT_VALUES_TYPE',
  }),
  fields: table('fields/field', {
    label: 'Fields',
    when: { byField: true },
    columns: {
      name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'FIELD_NAME' }),
      value: text('value', { ...value, injectionKey: 'REPLACE_VALUE' }),
      mask: replacementMask,
      isEmpty: flag('set_empty_string', { ...empty, injectionKey: 'SET_EMPTY_STRING' }),
    },
    rowForField: ({ name }) => ({ name }),
  }),
  types: table('valuetypes/valuetype', {
    label: 'Types',
    when: { byField: false, byType: true },
    columns: {
      type: valueType('name', { initial: 'String', injectionKey: 'TYPE_NAME' }),
      value: text('value', { ...value, injectionKey: 'TYPE_REPLACE_VALUE' }),
      mask: { ...replacementMask, injectionKey: 'TYPE_REPLACE_MASK' },
      isEmpty: flag('set_type_empty_string', { ...empty, injectionKey: 'SET_TYPE_EMPTY_STRING' }),
    },
  }),
  value: text('replaceAllByValue', {
    ...value,
    label: 'Value for all fields',
    when: forAll,
    injectionKey: 'REPLACE_ALL_BY_VALUE',
  }),
  mask: { ...replacementMask, key: 'replaceAllMask', when: forAll, injectionKey: 'REPLACE_ALL_MASK' },
  isEmpty: flag('setEmptyStringAll', { ...empty, when: forAll, injectionKey: 'SET_EMPTY_STRING_ALL' }),
};

export const ifNull = defineTransform({
  type: 'IfNull',
  name: 'If null',
  category: 'Transform',
  tags: ['default', 'fill', 'missing', 'empty', 'nvl', 'replace null'],
  icon: PaintBucket,
  help: 'Puts a value in place of nulls and empty strings: by field, by type, or one for all fields.',
  settings,
  errorHop: true,
  fields({ settings, input }) {
    replacementsOf(settings, input);
    return input;
  },
  run(context) {
    const { fields } = context.input;
    const changes = replacementsOf(context.settings, fields).flatMap(
      (replacement, target): ColumnChange[] => {
        if (!replacement) return [];
        const cellFor = replacementCell(fields[target], replacement);
        const compute: ColumnChange['compute'] = (batch, report) => {
          const column = batch.column(target);
          const nulls = nullFlags(column, fields[target].type === 'String');
          return replaceCells(column, nulls, cellFor(nulls, report));
        };
        return [{ target, compute }];
      },
    );
    return changeColumns(context, changes, 'IFNULL001');
  },
});

/** By the position of the field. */
function replacementsOf(
  given: SettingsOf<typeof settings>,
  input: readonly Field[],
): (Replacement | undefined)[] {
  const { byField, byType, fields, types } = given;
  if (byField) {
    if (fields.length === 0) throw new UserError('List the fields whose nulls are to be replaced.');
    const positions = fields.map(({ name }) => requireField(input, name));
    return input.map((_, index) => fields[positions.indexOf(index)]);
  }
  if (byType && types.length === 0) throw new UserError('List the types whose nulls are to be replaced.');
  return input.map((field) => (byType ? types.findLast(({ type }) => type === field.type) : given));
}
