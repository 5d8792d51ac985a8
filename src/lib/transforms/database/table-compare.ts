import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { text, type SettingInfo, type SettingsOf, type TextSetting } from '$lib/model/settings/setting';
import { GitCompareArrows } from 'lucide';
import { connectionSetting, DATABASE } from '$lib/formats/sql/settings';

function given(
  key: string,
  label: string,
  more: Partial<SettingInfo & { required: boolean }> = {},
): TextSetting {
  return text(`${key}_field`, { label, role: 'input-field', ...more });
}

function counted(key: string, label: string, initial: string): TextSetting {
  return text(`nr_${key}_field`, { label, role: 'new-field', initial, required: true, advanced: true });
}

const required = true;
const cte = {
  help: "SQL that begins with WITH, and defines the table's name with _ before it.",
  advanced: true,
};
const filledIn = { help: 'An incoming String field. It is filled in on the error hop.' };

const sources = {
  referenceSchema: given('reference_schema', 'Field with the reference schema'),
  referenceTable: given('reference_table', 'Field with the reference table', { required }),
  referenceCte: given('reference_cte', 'Field with a reference CTE', cte),
  compareSchema: given('compare_schema', 'Field with the compared schema'),
  compareTable: given('compare_table', 'Field with the compared table', { required }),
  compareCte: given('compare_cte', 'Field with a compared CTE', cte),
  keys: given('key_fields', 'Field with the key columns', { help: 'With commas between them.', required }),
  excluded: given('exclude_fields', 'Field with columns to leave out'),
  keyText: given('key_description', "Field for a difference's key", filledIn),
  referenceValue: given('value_reference', 'Field for the reference value', filledIn),
  compareValue: given('value_compare', 'Field for the compared value', filledIn),
};

const counts = {
  errors: counted('errors', 'Field for all differences', 'nrErrors'),
  referenceRows: counted('records_reference', 'Field for reference rows', 'nrRecordsReferenceTable'),
  compareRows: counted('records_compare', 'Field for compared rows', 'nrRecordsCompareTable'),
  leftErrors: counted('errors_left_join', 'Field for rows only in the reference', 'nrErrorsLeftJoin'),
  innerErrors: counted('errors_inner_join', 'Field for rows whose values differ', 'nrErrorsInnerJoin'),
  rightErrors: counted('errors_right_join', 'Field for rows only in the other', 'nrErrorsRightJoin'),
};
export const COUNTS = Object.keys(counts) as (keyof typeof counts)[];

const settings = {
  referenceConnection: connectionSetting('reference_connection', { label: 'Reference connection' }),
  compareConnection: connectionSetting('compare_connection', { label: 'Compared connection' }),
  ...sources,
  ...counts,
  subject: text('subject_field_name', { label: 'Subject field', hidden: true }),
};
export type CompareSettings = SettingsOf<typeof settings>;

export const tableCompare = defineTransform({
  type: 'TableCompare',
  name: 'Table compare',
  category: DATABASE,
  tags: ['diff', 'reconcile', 'differences', 'check'],
  icon: GitCompareArrows,
  help: 'Compares the two tables that each row names, and counts their differences. An error hop gets a row for each.',
  settings,
  errorHop: true,
  fields({ settings, input }) {
    for (const id of Object.keys(sources) as (keyof typeof sources)[])
      if (settings[id]) requireField(input, settings[id]);
    return appendFields(input, ...COUNTS.map((id) => makeField(settings[id], 'Integer', { length: 9 })));
  },
  run: async (context) => (await import('./table-compare-run')).compareTables(context),
});
