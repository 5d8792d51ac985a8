import { Batch } from '$lib/data/batch';
import { buildColumn, textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { UserError, ValueError, type ReportProblem } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { trimColumn } from '$lib/data/kernels/ranges';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeOr } from '$lib/engine/resolve-settings';
import { trimType, withInjectionKeys } from '$lib/model/settings/common';
import { choice, table, text, type ChoiceSetting, type SettingsOf } from '$lib/model/settings/setting';
import { CaseSensitive } from 'lucide';
import { requireText } from '../field-changes';
import { changeCase } from '../text/change-case';
import * as edits from '../text/edits';

const NEW_FIELD_LENGTH = 100;
const MAX_PADDING = 1_000_000;

/** Metadata injection gives an option by its position, and some older files by its label in Hop. */
function numbered<Code extends string>(setting: ChoiceSetting<Code>): ChoiceSetting<Code> {
  const byPosition = Object.fromEntries(
    Object.keys(setting.options).map((code, index) => [index, code as Code]),
  );
  return { ...setting, aliases: { ...byPosition, ...setting.aliases } };
}

const columns = {
  source: text('in_stream_name', { label: 'Field', role: 'input-field' }),
  result: text('out_stream_name', {
    label: 'New field',
    help: 'Leave it empty to change the field itself.',
    role: 'new-field',
    variables: true,
  }),
  trim: numbered(trimType('trim_type')),
  letterCase: numbered(
    choice('lower_upper', { label: 'Case', options: { none: 'Keep', lower: 'Lower', upper: 'Upper' } }),
  ),
  padding: numbered(
    choice('padding_type', {
      label: 'Pad',
      options: { none: 'No', left: 'Left', right: 'Right' },
      advanced: true,
    }),
  ),
  padWith: text('pad_char', { label: 'Pad with', advanced: true }),
  padTo: text('pad_len', { label: 'Pad to length', variables: true, advanced: true }),
  capitalize: numbered(
    choice('init_cap', {
      label: 'Capitalize words',
      options: { no: 'No', yes: 'Yes' },
      aliases: { n: 'no', y: 'yes', none: 'no' },
    }),
  ),
  escape: numbered(
    choice('mask_xml', {
      label: 'Escape',
      options: {
        none: 'No',
        escapexml: 'Escape XML',
        cdata: 'Wrap in CDATA',
        unescapexml: 'Unescape XML',
        escapesql: 'Double single quotes for SQL',
        escapehtml: 'Escape HTML',
        unescapehtml: 'Unescape HTML',
      },
      aliases: {
        'escape xml': 'escapexml',
        'use cdata': 'cdata',
        'unescape xml': 'unescapexml',
        'escape sql': 'escapesql',
        'escape html': 'escapehtml',
        'unescape html': 'unescapehtml',
      },
      advanced: true,
    }),
  ),
  digits: numbered(
    choice('digits', {
      label: 'Digits',
      options: { none: 'Keep', digits_only: 'Keep only digits', remove_digits: 'Remove' },
      aliases: { only: 'digits_only', remove: 'remove_digits' },
      advanced: true,
    }),
  ),
  remove: numbered(
    choice('remove_special_characters', {
      label: 'Remove',
      options: {
        none: 'Nothing',
        cr: 'Carriage returns',
        lf: 'Line feeds',
        crlf: 'Line breaks',
        tab: 'Tabs',
        espace: 'Spaces and tabs',
      },
      aliases: {
        'carriage return (cr)': 'cr',
        'line feed (lf)': 'lf',
        'carriage return & line feed': 'crlf',
        'horizontal tab': 'tab',
        space: 'espace',
      },
      advanced: true,
    }),
  ),
};

type Operation = SettingsOf<typeof columns>;

const EDITS: Readonly<Record<string, edits.TextEdit>> = {
  yes: edits.capitalizeWords,
  escapexml: edits.escapeXml,
  cdata: edits.inCdata,
  unescapexml: edits.unescapeXml,
  escapesql: edits.escapeSql,
  escapehtml: edits.escapeHtml,
  unescapehtml: edits.unescapeHtml,
  digits_only: edits.onlyDigits,
  remove_digits: edits.withoutDigits,
  cr: edits.without('\r'),
  lf: edits.without('\n'),
  crlf: edits.without('\r\n'),
  tab: edits.without('\t'),
  espace: edits.without(' \t'),
};

export const stringOperations = defineTransform({
  type: 'StringOperations',
  name: 'String operations',
  category: 'Transform',
  tags: ['text', 'trim', 'upper case', 'lower case', 'pad', 'escape', 'clean'],
  icon: CaseSensitive,
  help: 'Trims, pads, escapes and changes the case of text.',
  settings: {
    operations: table('fields/field', {
      label: 'Fields',
      help: 'The steps of a line apply from left to right. Every line starts from the incoming value.',
      columns: withInjectionKeys(columns, {
        source: 'SOURCEFIELDS',
        result: 'TARGETFIELDS',
        trim: 'TRIMTYPE',
        letterCase: 'LOWERUPPER',
        padding: 'PADDING',
        padWith: 'PADCHAR',
        padTo: 'PADLEN',
        capitalize: 'INITCAP',
        escape: 'MASKXML',
        digits: 'DIGITS',
        remove: 'SPECIALCHARS',
      }),
      rowForField: (field) => ({ source: field.name }),
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    let fields = [...input];
    for (const operation of settings.operations) {
      const source = requireText(input, operation.source);
      if (operation.result !== '') {
        fields = appendFields(fields, makeField(operation.result, 'String', { length: NEW_FIELD_LENGTH }));
      } else if (operation.padding !== 'none') {
        fields[source] = {
          ...fields[source],
          length: Math.max(fields[source].length, paddedLength(operation)),
        };
      }
    }
    return fields;
  },
  run(context) {
    const { fields } = context.input;
    let added = fields.length;
    const steps = context.settings.operations.map((operation) => {
      const source = requireField(fields, operation.source);
      return {
        source,
        target: operation.result === '' ? source : added++,
        apply: compile(operation, fields[source]),
      };
    });
    return mapBatches(context, (batch, report) => {
      const stored = [...batch.stored];
      for (const { source, target, apply } of steps)
        stored[target] = apply(batch.column(source) as BytesColumn, report);
      return new Batch(context.outputFields, stored, batch.length);
    });
  },
});

function paddedLength({ padTo }: Operation): number {
  const length = Number(wholeOr(padTo, 0n));
  if (length > MAX_PADDING)
    throw new UserError(`'Pad to length' may be at most ${MAX_PADDING}, not ${padTo}.`);
  return length;
}

function padder(operation: Operation): edits.TextEdit | undefined {
  const { padding, padWith } = operation;
  if (padding === 'none' || padWith === '') return undefined;
  const length = paddedLength(operation);
  if (padding === 'right') return (text) => text.padEnd(length, padWith);
  // A longer pad is cut at its start, away from the text.
  const pad = padWith.repeat(Math.max(0, Math.ceil(length / padWith.length)));
  return (text) => (text.length < length ? pad.slice(text.length - length) + text : text);
}

function compile(
  operation: Operation,
  field: Field,
): (column: BytesColumn, report: ReportProblem) => BytesColumn {
  const { trim, letterCase, capitalize, escape, digits, remove } = operation;
  const steps = [
    padder(operation),
    ...[capitalize, escape, digits, remove].map((code) => EDITS[code]),
  ].filter((step) => step !== undefined);
  return (input, report) => {
    const trimmed = trimColumn(trimColumn(input, field.trim), trim);
    const column = letterCase === 'none' ? trimmed : changeCase(trimmed, letterCase);
    if (steps.length === 0) return column;
    return buildColumn('String', column.length, (row) => {
      const value = textAt(column, row);
      try {
        return steps.reduce((text, step) => text && step(text), value);
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        report({ row, field: field.name, value, message: error.message, code: 'StringOperations001' });
        return null;
      }
    }) as BytesColumn;
  };
}
