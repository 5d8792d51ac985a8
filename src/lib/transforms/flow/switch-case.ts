import { makeField, requireField, type Field } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Signpost } from 'lucide';
import { parseConstant } from '../constants';

const forNumbers = { when: { type: ['Integer', 'Number', 'BigNumber'] }, advanced: true };

const settings = {
  field: text('fieldname', {
    label: 'Field',
    role: 'input-field',
    required: true,
    injectionKey: 'FIELD_NAME',
  }),
  type: valueType('case_value_type', {
    label: 'Compare as',
    help: 'The field is converted to this type. None means String.',
    initial: 'String',
    injectionKey: 'VALUE_TYPE',
  }),
  mask: text('case_value_format', {
    label: 'Format of the values',
    role: 'date-or-number-mask',
    when: { type: [...forNumbers.when.type, 'Date', 'Timestamp'] },
    injectionKey: 'VALUE_FORMAT',
  }),
  decimal: text('case_value_decimal', { label: 'Decimal', ...forNumbers, injectionKey: 'VALUE_DECIMAL' }),
  grouping: text('case_value_group', { label: 'Grouping', ...forNumbers, injectionKey: 'VALUE_GROUP' }),
  cases: table('cases/case', {
    label: 'Cases',
    help: 'An empty value matches null. If several lines have the same value, each of their transforms gets the row.',
    newPort: 'New case',
    columns: {
      value: text('value', {
        label: 'Value',
        help: 'Leave it empty to match null.',
        injectionKey: 'SWITCH_CASE_TARGET.CASE_VALUE',
      }),
      target: text('target_transform', {
        label: 'Send to',
        port: 'Null',
        role: 'target',
        required: true,
        injectionKey: 'SWITCH_CASE_TARGET.CASE_TARGET_TRANSFORM_NAME',
      }),
    },
  }),
  otherwise: text('default_target_transform', {
    label: 'Send other rows to',
    port: 'Default',
    help: 'When empty, they are dropped.',
    role: 'target',
    injectionKey: 'DEFAULT_TARGET_TRANSFORM_NAME',
  }),
  contains: flag('use_contains', {
    label: 'Match text that contains the value',
    help: 'The first case that fits counts.',
    injectionKey: 'CONTAINS',
  }),
};
export type SwitchSettings = SettingsOf<typeof settings>;

export const switchCase = defineTransform({
  type: 'SwitchCase',
  name: 'Switch / case',
  category: 'Flow',
  tags: ['route', 'branch', 'split', 'when', 'dispatch'],
  icon: Signpost,
  help: "Sends each row to a transform that depends on a field's value.",
  settings,
  onlyTargets: true,
  caveats: ({ type }) =>
    type === 'BigNumber' ? ['In Hop, the BigNumber 1.50 does not match the case 1.5.'] : [],
  fields({ settings, input }) {
    requireField(input, settings.field);
    for (const { value } of settings.cases) parseConstant(caseField(settings), value);
    return input;
  },
  run: async (context) => (await import('./switch-case-run')).route(context),
});

/** What the cases' values are read as. */
export function caseField({ field, type, mask, decimal, grouping, contains }: SwitchSettings): Field {
  return makeField(field, contains || type === 'None' ? 'String' : type, { mask, decimal, grouping });
}
