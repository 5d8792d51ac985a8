import { Batch } from '$lib/data/batch';
import { isNull, type Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import type { ReportProblem } from '$lib/data/errors';
import {
  findField,
  isNumeric,
  isTemporal,
  makeField,
  requireField,
  type Field,
  type ValueType,
} from '$lib/data/field';
import { replaceCells } from '$lib/data/kernels/replace-cells';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { valueType } from '$lib/model/settings/common';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { ListStart } from 'lucide';

const types = valueType('type', { injectionKey: 'TYPE' });

const columns = {
  name: text('name', {
    label: 'Result field',
    help: 'It replaces a field of the same name.',
    role: 'new-field',
    variables: true,
    required: true,
    injectionKey: 'NAME',
  }),
  sources: text('input', {
    label: 'Fields to try',
    help: 'In order, with commas between them.',
    injectionKey: 'INPUT_FIELDS',
  }),
  type: { ...types, options: { ...types.options, None: 'One that fits' } },
  removes: flag('remove', { label: 'Remove them', injectionKey: 'REMOVE_INPUT_FIELDS' }),
};

export const coalesce = defineTransform({
  type: 'Coalesce',
  name: 'Coalesce fields',
  category: 'Transform',
  tags: ['first non-null', 'fallback', 'nvl', 'default'],
  icon: ListStart,
  help: 'Takes the first value that is not null among several fields.',
  settings: {
    lines: table('fields/field', { label: 'Fields', columns }),
    skipsEmpty: flag('empty_is_null', {
      label: 'Pass over empty strings too',
      injectionKey: 'EMPTY_STRING_AS_NULLS',
    }),
  },
  fields: ({ settings, input }) => layOut(settings.lines, input).map(({ field }) => field),
  run(context) {
    const { settings, input, outputFields } = context;
    const outputs = layOut(settings.lines, input.fields);
    return mapBatches(context, (batch, report) => {
      const stored = outputs.map(({ field, from }) =>
        typeof from === 'number'
          ? batch.stored[from]
          : firstValues(batch, from, field, settings.skipsEmpty, report),
      );
      return new Batch(outputFields, stored, batch.length);
    });
  },
});

interface Output {
  readonly field: Field;
  /** The position of a field that passes through, or those of the fields to try. */
  readonly from: number | readonly number[];
}

function layOut(lines: readonly SettingsOf<typeof columns>[], input: readonly Field[]): Output[] {
  const outputs: Output[] = input.map((field, from) => ({ field, from }));
  const removed = new Set<Output['from']>();
  for (const { name, sources, type, removes } of lines) {
    const names = sources.split(',').map((source) => source.trim());
    const from = names.filter(Boolean).map((source) => requireField(input, source));
    const field = makeField(
      name,
      type === 'None' ? commonType(from.map((index) => input[index].type)) : type,
    );
    const same = findField(
      outputs.map((output) => output.field),
      name,
    );
    outputs[same < 0 ? outputs.length : same] = { field, from };
    if (removes) for (const index of from) removed.add(index);
  }
  return outputs.filter(({ from }) => !removed.has(from));
}

function commonType(types: readonly ValueType[]): ValueType {
  const distinct = [...new Set(types)];
  if (distinct.length <= 1) return distinct[0] ?? 'String';
  if (distinct.every(isNumeric)) return distinct.includes('BigNumber') ? 'BigNumber' : 'Number';
  return distinct.every(isTemporal) ? 'Timestamp' : 'String';
}

function firstValues(
  batch: Batch,
  sources: readonly number[],
  field: Field,
  skipsEmpty: boolean,
  report: ReportProblem,
): Column {
  let result = constantColumn(field.type, null, batch.length);
  const open = new Uint8Array(batch.length).fill(1);
  for (const index of sources) {
    const column = batch.column(index);
    const offsets = skipsEmpty && column.layout === 'bytes' && column.offsets;
    const takes = open.map((isOpen, row) =>
      Number(isOpen === 1 && !isNull(column, row) && !(offsets && offsets[row] === offsets[row + 1])),
    );
    const reportTaken: ReportProblem = (problem) => void (takes[problem.row] === 1 && report(problem));
    result = replaceCells(result, takes, convertColumn(column, batch.fields[index], field, reportTaken));
    for (let row = 0; row < open.length; row++) open[row] -= takes[row];
  }
  return result;
}
