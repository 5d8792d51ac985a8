import { Batch } from '$lib/data/batch';
import { convertColumn } from '$lib/data/column-text';
import { textFormatter } from '$lib/data/convert';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { appendFields, isNumeric, requireField, type Field, type Rounding } from '$lib/data/field';
import { printPattern } from '$lib/data/field-masks';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType, withInjectionKeys } from '$lib/model/settings/common';
import { choice, flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Columns3 } from 'lucide';

const KEEP = -2;
const KEEP_HELP = '-2 keeps what the field has, and -1 clears it.';

const name = text('name', { label: 'Field', role: 'input-field' });
const rename = text('rename', { label: 'Rename to', role: 'new-field' });

const selectColumns = {
  name,
  rename,
  length: integer('length', { label: 'Length', help: KEEP_HELP, absent: KEEP, advanced: true }),
  precision: integer('precision', { label: 'Precision', help: KEEP_HELP, absent: KEEP, advanced: true }),
};

const ROUNDINGS: Record<Rounding | '', string> = {
  '': 'Unchanged',
  half_even: 'Half to even',
  half_up: 'Half away from zero',
  half_down: 'Half towards zero',
  up: 'Away from zero',
  down: 'Towards zero',
  ceiling: 'Upwards',
  floor: 'Downwards',
  unnecessary: 'Fail if needed',
};

const changeColumns = {
  name,
  rename,
  type: valueType('type', { help: 'None keeps the type.' }),
  mask: text('conversion_mask', {
    label: 'Format',
    help: 'Reads or writes the text when the type changes, and stays with the field afterwards.',
    role: 'date-or-number-mask',
  }),
  length: { ...selectColumns.length, absent: -1 },
  precision: { ...selectColumns.precision, absent: -1 },
  decimal: text('decimal_symbol', { label: 'Decimal', advanced: true }),
  grouping: text('grouping_symbol', { label: 'Grouping', advanced: true }),
  currency: text('currency_symbol', { label: 'Currency', advanced: true }),
  rounding: choice('roundingType', {
    label: 'Rounding',
    help: 'Applies when the number is written as text.',
    options: ROUNDINGS,
    advanced: true,
  }),
  lenientNumber: flag('lenient_string_to_number', {
    label: 'Lenient number',
    help: "Ignores text after the number, so '12 kg' is 12.",
    advanced: true,
  }),
  lenientDate: flag('date_format_lenient', {
    label: 'Lenient date',
    help: 'Lets parts carry over, so 31 April is 1 May.',
    advanced: true,
  }),
  locale: text('date_format_locale', {
    label: 'Date locale',
    help: 'The language of month and day names, such as fr_FR.',
    advanced: true,
  }),
  timeZone: text('date_format_timezone', {
    label: 'Time zone',
    help: "Such as Europe/Paris. Empty is the machine's.",
    advanced: true,
  }),
  encoding: text('encoding', {
    label: 'Encoding',
    help: 'Between String and Binary.',
    role: 'encoding',
    advanced: true,
  }),
  storage: choice('storage_type', {
    label: 'Read now',
    help: 'Converts text that a file input left unread under lazy conversion.',
    options: { '': 'No', normal: 'Yes' },
    aliases: { 'binary-string': '', indexed: '' },
    advanced: true,
  }),
};

const settings = {
  select: table('fields/field', {
    label: 'Select',
    help: 'The fields to keep, in this order. List one twice to copy it. With none listed, all are kept.',
    columns: withInjectionKeys(selectColumns, {
      name: 'FIELD_NAME',
      rename: 'FIELD_RENAME',
      length: 'FIELD_LENGTH',
      precision: 'FIELD_PRECISION',
    }),
    rowForField: (field) => ({ name: field.name }),
  }),
  selectRest: flag('fields/select_unspecified', {
    label: 'Also keep the other fields, sorted by name',
    injectionKey: 'SELECT_UNSPECIFIED',
  }),
  remove: table('fields/remove', {
    label: 'Remove',
    help: 'Comes after Select, so use the new names.',
    columns: withInjectionKeys({ name }, { name: 'REMOVE_NAME' }),
    rowForField: (field) => ({ name: field.name }),
  }),
  change: table('fields/meta', {
    label: 'Change type or format',
    help: 'Comes last, so use the new names.',
    columns: withInjectionKeys(changeColumns, {
      name: 'META_NAME',
      rename: 'META_RENAME',
      type: 'META_TYPE',
      mask: 'META_CONVERSION_MASK',
      length: 'META_LENGTH',
      precision: 'META_PRECISION',
      decimal: 'META_DECIMAL',
      grouping: 'META_GROUPING',
      currency: 'META_CURRENCY',
      rounding: 'META_ROUNDING_TYPE',
      lenientNumber: 'META_LENIENT_STRING_TO_NUMBER',
      lenientDate: 'META_DATE_FORMAT_LENIENT',
      locale: 'META_DATE_FORMAT_LOCALE',
      timeZone: 'META_DATE_FORMAT_TIMEZONE',
      encoding: 'META_ENCODING',
      storage: 'META_STORAGE_TYPE',
    }),
    rowForField: (field) => ({ name: field.name, type: field.type }),
  }),
};

type Settings = SettingsOf<typeof settings>;
type Change = SettingsOf<typeof changeColumns>;

interface Output {
  /** Its index in the input. */
  readonly source: number;
  readonly field: Field;
  /** Set where the values are read or converted: the input field with the format that does it. */
  readonly from?: Field;
}

export const selectValues = defineTransform({
  type: 'SelectValues',
  name: 'Select values',
  category: 'Transform',
  tags: ['columns', 'rename', 'remove', 'reorder', 'convert', 'cast', 'type', 'format'],
  icon: Columns3,
  help: 'Picks, orders, renames and removes fields, and changes their types and formats.',
  settings,
  errorHop: true,
  fields: ({ settings, input }) => planOutputs(settings, input).map(({ field }) => field),
  run(context) {
    const outputs = planOutputs(context.settings, context.input.fields);
    return mapBatches(context, (batch, report) => {
      const reportOnce = firstOfEachRow(report);
      const columns = outputs.map(({ source, field, from }) => {
        if (!from) return batch.stored[source];
        const column = batch.column(source);
        return from.type === field.type ? column : convertColumn(column, from, field, reportOnce);
      });
      return new Batch(context.outputFields, columns, batch.length);
    });
  },
});

// Hop gives up on a row at its first bad field.
function firstOfEachRow(report: ReportProblem): ReportProblem {
  const reported = new Set<number>();
  return (problem) => {
    if (!reported.has(problem.row)) report({ ...problem, code: 'SELECT001' });
    reported.add(problem.row);
  };
}

function planOutputs(settings: Settings, input: readonly Field[]): Output[] {
  const { select, remove, change } = settings;
  if (select.length + remove.length + change.length === 0) {
    throw new UserError('List at least one field to select, remove or change.');
  }
  const indexIn = (outputs: readonly Output[], name: string): number =>
    requireField(
      outputs.map(({ field }) => field),
      name,
    );

  const selected = selectOutputs(settings, input);
  const removed = new Set(remove.map(({ name }) => indexIn(selected, name)));
  const kept = selected.filter((_, index) => !removed.has(index));
  const outputs = [...kept];
  for (const row of change) {
    const index = indexIn(kept, row.name);
    if (outputs[index] !== kept[index])
      throw new UserError(`The field '${row.name}' is listed to change twice.`);
    outputs[index] = changeOutput(kept[index], row);
  }
  return outputs;
}

function selectOutputs({ select, selectRest }: Settings, input: readonly Field[]): Output[] {
  const all = input.map((field, source) => ({ source, field }));
  if (select.length === 0) return all;
  const listed = select.map((row) => {
    const source = requireField(input, row.name);
    return { source, field: renamedAndSized(input[source], row) };
  });
  const rest = selectRest
    ? all.filter(({ source }) => listed.every((output) => output.source !== source))
    : [];
  const chosen = [...listed, ...rest.sort((a, b) => (a.field.name < b.field.name ? -1 : 1))];
  const unique = appendFields([], ...chosen.map(({ field }) => field));
  return chosen.map(({ source }, index) => ({ source, field: unique[index] }));
}

function renamedAndSized(
  field: Field,
  { rename, length, precision }: SettingsOf<typeof selectColumns>,
): Field {
  const ownPrecision = precision === KEEP ? field.precision : precision;
  return {
    ...field,
    name: rename || field.name,
    length: length === KEEP ? field.length : length,
    precision: field.type === 'Integer' ? 0 : field.type === 'String' ? -1 : ownPrecision,
  };
}

function changeOutput({ source, field: old }: Output, row: Change): Output {
  const {
    mask,
    decimal,
    grouping,
    currency,
    rounding,
    encoding,
    lenientNumber,
    lenientDate,
    locale,
    timeZone,
  } = row;
  const given = Object.entries({ mask, decimal, grouping, currency, rounding, encoding }).filter(
    ([, value]) => value,
  );
  // These four are always replaced, so that a blank zone puts the machine's back.
  const from: Field = { ...old, ...Object.fromEntries(given), lenientNumber, lenientDate, locale, timeZone };
  const type = row.type === 'None' ? old.type : row.type;
  let field = renamedAndSized({ ...from, type }, row);
  if (type !== old.type) {
    // Even the old type's default mask stays, so an Integer made a Number still prints with no point.
    const oldDefault = isNumeric(old.type) ? printPattern(from) : '';
    field = { ...field, mask: from.mask ?? oldDefault, currency };
  }
  // Compiled here so that a bad mask, zone or locale stops the run before it starts.
  if (old.type === 'String') textFormatter(field);
  else if (type === 'String') textFormatter(from);
  const readsNow =
    type !== old.type || row.storage === 'normal' || given.length > 0 || locale + timeZone !== '';
  return readsNow ? { source, field, from: { ...from, name: field.name } } : { source, field };
}
