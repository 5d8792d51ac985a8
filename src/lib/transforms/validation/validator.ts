import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType, withInjectionKeys } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { ShieldCheck } from 'lucide';

const advanced = true;

function extra(key: string, label: string, help?: string): TextSetting {
  return text(key, { label, help, variables: true, advanced });
}

const columns = withInjectionKeys(
  {
    field: text('name', { label: 'Field', role: 'input-field' }),
    allowsNull: flag('null_allowed', { label: 'May be null', initial: true }),
    type: valueType('data_type', {
      initial: 'String',
      help: 'The type of the limits and the allowed values.',
    }),
    min: text('min_value', { label: 'At least', variables: true }),
    max: text('max_value', { label: 'At most', variables: true }),
    pattern: text('regular_expression', {
      label: 'Matches',
      help: 'A regular expression for all of the text.',
      variables: true,
    }),
    allowed: table('allowed_value/value', {
      label: 'Allowed values',
      when: { readsAllowed: false },
      columns: { value: text('', { label: 'Value', variables: true }) },
    }),
    code: text('error_code', { label: 'Error code', variables: true }),
    description: extra('error_description', 'Error description'),
    name: text('validation_name', { label: 'Name of the rule', advanced }),
    checksType: flag('data_type_verified', { label: 'Must have the type', advanced }),
    onlyNull: flag('only_null_allowed', { label: 'Must be null', advanced }),
    onlyDigits: flag('only_numeric_allowed', {
      label: 'Numeric',
      help: 'A field of numbers, or text of digits alone.',
      advanced,
    }),
    minLength: extra('min_length', 'Minimum length'),
    maxLength: extra('max_length', 'Maximum length'),
    start: extra('start_string', 'Starts with'),
    end: extra('end_string', 'Ends with'),
    badStart: extra('start_string_not_allowed', 'Does not start with'),
    badEnd: extra('end_string_not_allowed', 'Does not end with'),
    badPattern: extra('regular_expression_not_allowed', 'Does not match'),
    mask: {
      ...extra('conversion_mask', 'Format', 'Of the limits and the allowed values.'),
      role: 'date-or-number-mask' as const,
    },
    decimal: extra('decimal_symbol', 'Decimal'),
    grouping: extra('grouping_symbol', 'Grouping'),
    readsAllowed: flag('is_sourcing_values', { label: 'Read allowed values', advanced }),
    allowedFrom: text('sourcing_transform', {
      label: 'From transform',
      port: 'Allowed values',
      role: 'info',
      required: true,
      when: { readsAllowed: true },
      advanced,
    }),
    allowedField: text('sourcing_field', { label: 'From field', when: { readsAllowed: true }, advanced }),
  },
  {
    field: 'FIELD_NAME',
    allowsNull: 'NULL_ALLOWED',
    type: 'DATA_TYPE',
    min: 'MIN_VALUE',
    max: 'MAX_VALUE',
    pattern: 'REGULAR_EXPRESSION_EXPECTED',
    code: 'ERROR_CODE',
    description: 'ERROR_CODE_DESCRIPTION',
    name: 'NAME',
    checksType: 'DATA_TYPE_VERIFIED',
    onlyNull: 'ONLY_NULL_ALLOWED',
    onlyDigits: 'ONLY_NUMERIC_ALLOWED',
    minLength: 'MIN_LENGTH',
    maxLength: 'MAX_LENGTH',
    start: 'START_STRING',
    end: 'END_STRING',
    badStart: 'START_STRING_NOT_ALLOWED',
    badEnd: 'END_STRING_NOT_ALLOWED',
    badPattern: 'REGULAR_EXPRESSION_NOT_ALLOWED',
    mask: 'CONVERSION_MASK',
    decimal: 'DECIMAL_SYMBOL',
    grouping: 'GROUPING_SYMBOL',
    readsAllowed: 'SOURCING_VALUES',
    allowedFrom: 'SOURCING_TRANSFORM_NAME',
    allowedField: 'SOURCING_FIELD',
  },
);

const settings = {
  rules: table('validator_field', {
    label: 'Rules',
    help: "Lengths, starts, ends and expressions apply to the value as it prints. The pencil shows all of a rule's checks.",
    newPort: 'Allowed values for a new rule',
    columns,
    rowForField: ({ name, type }) => ({ field: name, name, type }),
  }),
  reportsAll: flag('validate_all', {
    label: 'Report every fault of a row, not just the first',
    help: 'The error hop gets the row once for each.',
    injectionKey: 'VALIDATE_ALL',
  }),
  joins: flag('concat_errors', {
    label: 'Join the faults in one row',
    when: { reportsAll: true },
    injectionKey: 'CONCATENATE_ERRORS',
  }),
  separator: text('concat_separator', {
    label: 'Separator',
    initial: '; ',
    when: { reportsAll: true, joins: true },
    injectionKey: 'CONCATENATION_SEPARATOR',
  }),
  hidesValues: flag('suppress_log_failed_data', {
    label: 'Keep values out of the messages',
    injectionKey: 'SUPPRESS_LOG_FAILED_DATA',
  }),
  // A row that an error hop takes is never logged.
  quiet: flag('suppress_error_log', {
    label: 'Log no rejected rows',
    hidden: true,
    injectionKey: 'SUPPRESS_ERROR_LOG',
  }),
};

export type ValidatorSettings = SettingsOf<typeof settings>;
export type Rule = ValidatorSettings['rules'][number];

export const validator = defineTransform({
  type: 'Validator',
  name: 'Data validator',
  category: 'Validation',
  tags: ['check', 'rules', 'constraints', 'data quality', 'not null', 'reject'],
  icon: ShieldCheck,
  help: 'Tests each row against rules. One that breaks a rule goes down the error hop or, with none, fails the run.',
  settings,
  errorHop: true,
  fields({ settings, input, fieldsOf }) {
    for (const { field, readsAllowed, allowedFrom, allowedField } of settings.rules) {
      requireField(input, field);
      if (readsAllowed) requireField(fieldsOf(allowedFrom), allowedField);
    }
    return input;
  },
  run: async (context) => (await import('./validator-run')).validate(context),
});
