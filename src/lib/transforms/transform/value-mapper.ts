import { columnFromValues } from '$lib/data/cells';
import { isNullIn, type Column } from '$lib/data/column';
import { NO_ROW, takeColumn } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { textFormatter } from '$lib/data/convert';
import { UserError, type ReportProblem } from '$lib/data/errors';
import {
  appendFields,
  findField,
  isNumeric,
  isTemporal,
  makeField,
  requireField,
  VALUE_TYPES,
  type Field,
} from '$lib/data/field';
import { nullFlags } from '$lib/data/kernels/compare-columns';
import { replaceCells } from '$lib/data/kernels/replace-cells';
import { KeyTable } from '$lib/data/keys/key-table';
import { exactKeys } from '$lib/data/keys/key-words';
import type { Value } from '$lib/data/value';
import { defineTransform } from '$lib/engine/plugin/transform';
import type { Variables } from '$lib/engine/variables';
import { choice, flag, optionsOf, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { ArrowRightLeft } from 'lucide';
import { parseConstant } from '../constants';
import { changeColumns } from '../field-changes';

// Hop takes an empty element, and not None, as no type.
const TYPES = { '': 'Text', ...optionsOf(VALUE_TYPES.filter((type) => type !== 'None')) };

const settings = {
  source: text('field_to_use', { label: 'Field', role: 'input-field', injectionKey: 'FIELDNAME' }),
  result: text('target_field', {
    label: 'New field',
    help: 'Leave it empty to change the field itself.',
    role: 'new-field',
    injectionKey: 'TARGET_FIELDNAME',
  }),
  type: choice('target_type', {
    label: 'Type of the new values',
    help: 'In place, a String stays a String.',
    options: TYPES,
    aliases: { none: '', '-': '' },
    injectionKey: 'TARGET_TYPE',
  }),
  pairs: table('fields/field', {
    label: 'Values',
    help: 'A line with nothing to find is for null and empty values. Without one, a null stays null.',
    columns: {
      from: text('source_value', { label: 'Find', injectionKey: 'SOURCE' }),
      to: text('target_value', { label: 'Give', help: 'May hold ${variables}.', injectionKey: 'TARGET' }),
      emptyIsNull: flag('empty_string_equals_null', {
        label: 'Empty is null',
        help: "An empty 'Give' is a null, and not an empty string.",
        absent: true,
        advanced: true,
        injectionKey: 'EMPTY_STRING_EQUALS_NULL',
      }),
    },
  }),
  others: choice('keep_original_value_on_non_match', {
    label: 'Other values',
    help: "Only 'Stay as they are' copies them to a new field.",
    options: {
      '': 'Stay, if there is no default',
      Y: 'Stay as they are',
      N: 'Become the default',
    },
    aliases: { yes: 'Y', true: 'Y', no: 'N', false: 'N' },
    injectionKey: 'KEEP_ORIGINAL_ON_NON_MATCH',
  }),
  fallback: text('non_match_default', {
    label: 'Default',
    help: 'Null if left empty. May hold ${variables}.',
    when: { others: ['', 'N'] },
    injectionKey: 'NON_MATCH_DEFAULT',
  }),
};

type MapperSettings = SettingsOf<typeof settings>;

export const valueMapper = defineTransform({
  type: 'ValueMapper',
  name: 'Value mapper',
  category: 'Transform',
  tags: ['translate', 'recode', 'dictionary', 'decode', 'replace', 'case when'],
  icon: ArrowRightLeft,
  help: 'Exchanges values for others, by a list.',
  settings,
  caveats({ source, result, type }, input) {
    const own = input[findField(input, source)]?.type ?? 'String';
    const changesType = result === '' && own !== 'String' && type !== '' && type !== own;
    return [
      ...(own === 'BigNumber'
        ? ['Hop finds a BigNumber only if it has as many decimals as the listed value.']
        : []),
      ...(changesType ? [`Hop leaves '${source}' of type ${own}, with values that it cannot read.`] : []),
    ];
  },
  fields({ settings, input }) {
    const index = requireField(input, settings.source);
    if (settings.pairs.filter(({ from }) => from === '').length > 1)
      throw new UserError("Only one line may have an empty 'Find'.");
    const field = resultField(settings, input[index]);
    return settings.result === '' ? input.with(index, field) : appendFields(input, field);
  },
  run(context) {
    const { settings, input, outputFields } = context;
    const source = requireField(input.fields, settings.source);
    const target = settings.result === '' ? source : input.fields.length;
    const map = compile(settings, input.fields[source], outputFields[target], context.variables);
    return changeColumns(context, [
      { target, compute: (batch, report) => map(batch.column(source), report) },
    ]);
  },
});

function resultField({ result, type, pairs, fallback }: MapperSettings, source: Field): Field {
  if (result === '' && (source.type === 'String' || source.type === type)) return source;
  const name = result || source.name;
  if (type !== '' && type !== 'String') return makeField(name, type);
  const length = pairs.reduce((most, { to }) => Math.max(most, to.length), fallback.length);
  return makeField(name, 'String', { length });
}

/** Hop reads a listed value with no mask. A date that is not in the default form gets that of its field. */
function parseKey(field: Field, text: string): Value {
  try {
    return parseConstant(makeField(field.name, field.type, { mask: '' }), text);
  } catch (error) {
    if (!isTemporal(field.type)) throw error;
    return parseConstant(field, text);
  }
}

function resultValue({ type }: MapperSettings, result: Field, text: string): Value {
  if (type === '' || type === 'String') return text;
  // The length spells a Boolean out.
  const typed = makeField(result.name, type, type === 'Boolean' ? { length: 5 } : { mask: '' });
  const value = parseConstant(typed, text);
  return result.type === type ? value : textFormatter(typed)(value);
}

function compile(
  settings: MapperSettings,
  source: Field,
  result: Field,
  variables: Variables,
): (column: Column, report: ReportProblem) => Column {
  const { pairs, others, fallback } = settings;
  const keeps = others === '' ? settings.result === '' && fallback === '' : others === 'Y';
  const given = [...pairs, { to: keeps ? '' : fallback, emptyIsNull: true }].map(({ to, emptyIsNull }) => {
    const text = variables.resolve(to);
    return text === '' && emptyIsNull ? null : resultValue(settings, result, text);
  });
  const results = columnFromValues(result.type, given);
  const emptyLine = pairs.findIndex(({ from }) => from === '');

  const keysOf = (column: Column) => exactKeys([column], [source], column.length);
  const keys = new KeyTable();
  const lineOfKey: number[] = [];
  const listed = columnFromValues(
    source.type,
    pairs.map(({ from }) => parseKey(source, from)),
  );
  keys.add(keysOf(listed)).forEach((key, line) => (lineOfKey[key] = line));
  // In place, Hop leaves a kept number's mask behind.
  const keptAs =
    settings.result === '' && isNumeric(source.type) ? makeField(source.name, source.type) : source;

  return (column, report) => {
    const lines = keys.find(keysOf(column));
    const empty = nullFlags(column, source.type === 'String');
    const unmatched = new Uint8Array(column.length);
    for (let row = 0; row < lines.length; row++) {
      if (empty[row] === 1 && emptyLine >= 0) lines[row] = emptyLine;
      else if (isNullIn(column.validity, row)) lines[row] = NO_ROW;
      else if (lines[row] !== NO_ROW) lines[row] = lineOfKey[lines[row]];
      else {
        lines[row] = pairs.length;
        unmatched[row] = 1;
      }
    }
    const mapped = takeColumn(results, lines);
    if (!keeps) return mapped;
    const reportKept: ReportProblem = (problem) => void (unmatched[problem.row] === 1 && report(problem));
    const kept = source.type === result.type ? column : convertColumn(column, keptAs, result, reportKept);
    return replaceCells(mapped, unmatched, kept);
  };
}
