import { Batch } from '$lib/data/batch';
import { BytesBuilder } from '$lib/data/bytes-builder';
import { ByteView, interleave } from '$lib/data/cell-copy';
import { columnFromValues } from '$lib/data/cells';
import { allocateText, type BytesColumn } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import { nullFlags } from '$lib/data/kernels/compare-columns';
import { trimColumn } from '$lib/data/kernels/ranges';
import { replaceCells } from '$lib/data/kernels/replace-cells';
import { encodeUtf8 } from '$lib/data/utf8';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { trimType } from '$lib/model/settings/common';
import { flag, integer, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import { Link2 } from 'lucide';
import { textsOf } from '../field-changes';

// Hop stores a format with each field, and never uses it.
const hidden = true;

const columns = {
  name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'OUTPUT_FIELDNAME' }),
  type: text('type', { label: 'Type', hidden, injectionKey: 'OUTPUT_TYPE' }),
  mask: text('format', { label: 'Format', hidden, injectionKey: 'OUTPUT_FORMAT' }),
  length: integer('length', { label: 'Length', absent: -1, hidden, injectionKey: 'OUTPUT_LENGTH' }),
  precision: integer('precision', {
    label: 'Precision',
    absent: -1,
    hidden,
    injectionKey: 'OUTPUT_PRECISION',
  }),
  currency: text('currency', { label: 'Currency', hidden, injectionKey: 'OUTPUT_CURRENCY' }),
  decimal: text('decimal', { label: 'Decimal', hidden, injectionKey: 'OUTPUT_DECIMAL' }),
  grouping: text('group', { label: 'Grouping', hidden, injectionKey: 'OUTPUT_GROUP' }),
  nullText: text('nullif', { label: 'For null', help: 'Stands for a null.', injectionKey: 'OUTPUT_NULL' }),
  trim: trimType('trim_type', { injectionKey: 'OUTPUT_TRIM' }),
};

const settings = {
  result: text('ConcatFields/targetFieldName', { label: 'New field', role: 'new-field', required: true }),
  separator: text('separator', {
    label: 'Separator',
    help: '$[09] is a tab.',
    initial: ';',
    variables: true,
    suggestions: [' ', ',', ';', '-', '_', '|', '$[09]'],
    injectionKey: 'SEPARATOR',
  }),
  parts: table('fields/field', {
    label: 'Fields',
    help: 'With none listed, all are joined. A value has the format that it arrives with; Select values can change that.',
    columns,
    rowForField: ({ name, type }) => ({ name, type }),
  }),
  skipsEmpty: flag('skip_value_empty', {
    label: 'Leave out empty values',
    help: 'And their separators.',
    injectionKey: 'SKIP_VALUE_EMPTY',
  }),
  removesParts: flag('ConcatFields/removeSelectedFields', { label: 'Remove the joined fields' }),
  encloses: flag('force_enclosure', { label: 'Enclose each value', injectionKey: 'FORCE_ENCLOSURE' }),
  enclosure: text('enclosure', {
    label: 'Enclosure',
    help: 'One inside a value is not doubled.',
    initial: '"',
    when: { encloses: true },
    injectionKey: 'ENCLOSURE',
  }),
  length: integer('ConcatFields/targetFieldLength', {
    label: "The new field's length",
    help: 'For later transforms. The text is not cut to it.',
    advanced: true,
  }),
};

type ConcatSettings = SettingsOf<typeof settings>;

export const concatFields = defineTransform({
  type: 'ConcatFields',
  name: 'Concat fields',
  category: 'Transform',
  tags: ['text', 'join', 'combine', 'concatenate', 'merge', 'key'],
  icon: Link2,
  help: 'Joins the values of several fields into one text.',
  settings,
  fields: ({ settings, input }) =>
    appendFields(
      keptOf(settings, input).map((index) => input[index]),
      makeField(settings.result, 'String', { length: settings.length }),
    ),
  run(context) {
    const { settings, input } = context;
    const parts = partsOf(settings, input.fields);
    const kept = keptOf(settings, input.fields);
    const join = settings.skipsEmpty ? joinFilled : joinAll;
    const enclosure = settings.encloses ? settings.enclosure : '';
    return mapBatches(context, (batch, report) => {
      const texts = parts.map(({ index, trim, nullText }) => {
        const printed = textsOf(batch, index, report);
        const stand = columnFromValues('String', [nullText]);
        return replaceCells(trimColumn(printed, trim), nullFlags(printed, true), stand) as BytesColumn;
      });
      const joined = join(texts, batch.length, settings.separator, enclosure);
      return new Batch(
        context.outputFields,
        [...kept.map((index) => batch.stored[index]), joined],
        batch.length,
      );
    });
  },
});

function partsOf(
  { parts }: ConcatSettings,
  input: readonly Field[],
): (SettingsOf<typeof columns> & { index: number })[] {
  if (parts.length === 0) return input.map((_, index) => ({ ...initialSettings(columns), index }));
  return parts.map((part) => ({ ...part, index: requireField(input, part.name) }));
}

function keptOf(settings: ConcatSettings, input: readonly Field[]): number[] {
  const joined = new Set(partsOf(settings, input).map(({ index }) => index));
  return [...input.keys()].filter((index) => !settings.removesParts || !joined.has(index));
}

function joinAll(
  texts: readonly BytesColumn[],
  length: number,
  separator: string,
  enclosure: string,
): BytesColumn {
  const cells = [...texts];
  const gaps = texts.map((_, index) =>
    encodeUtf8(index < texts.length - 1 ? enclosure + separator + enclosure : enclosure),
  );
  if (enclosure !== '' || cells.length === 0) {
    cells.unshift(constantColumn('String', '', length) as BytesColumn);
    gaps.unshift(encodeUtf8(texts.length > 0 ? enclosure : ''));
  }
  const size = cells.reduce(
    (sum, { offsets }, index) => sum + offsets[length] - offsets[0] + length * gaps[index].length,
    0,
  );
  const values = allocateText(size);
  const offsets = interleave(cells, gaps, length, new ByteView(values));
  return { layout: 'bytes', length, validity: null, offsets, values };
}

function joinFilled(
  texts: readonly BytesColumn[],
  length: number,
  separator: string,
  enclosure: string,
): BytesColumn {
  const [edge, gap] = [encodeUtf8(enclosure), encodeUtf8(separator + enclosure)];
  const out = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    let before = edge;
    for (const { values, offsets } of texts) {
      if (offsets[row] === offsets[row + 1]) continue;
      out.appendBytes(before);
      out.appendBytes(values, offsets[row], offsets[row + 1]);
      out.appendBytes(edge);
      before = gap;
    }
    out.endRow();
  }
  return out.finish();
}
