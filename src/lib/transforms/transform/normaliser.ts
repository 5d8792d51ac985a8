import { Batch } from '$lib/data/batch';
import { columnFromValues } from '$lib/data/cells';
import type { Column } from '$lib/data/column';
import { concatColumns, constantColumn, takeColumn } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { throwProblem, UserError } from '$lib/data/errors';
import { appendFields, findField, isNumeric, makeField, requireField, type Field } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table, text, type SettingsOf } from '$lib/model/settings/setting';
import { TableRowsSplit } from 'lucide';

const columns = {
  name: text('name', { label: 'Field', role: 'input-field', required: true, injectionKey: 'NAME' }),
  label: text('value', { label: 'Label', injectionKey: 'VALUE' }),
  target: text('norm', { label: 'Value goes into', role: 'new-field', injectionKey: 'NORMALISED' }),
};
type Line = SettingsOf<typeof columns>;

export const normaliser = defineTransform({
  type: 'Normaliser',
  name: 'Row normaliser',
  category: 'Transform',
  tags: ['unpivot', 'melt', 'normalizer', 'columns to rows', 'transpose'],
  icon: TableRowsSplit,
  help: 'Turns fields into rows: each row becomes one row for each label. Fields that are not listed are repeated.',
  settings: {
    labelField: text('typefield', {
      label: 'Field for the label',
      role: 'new-field',
      initial: 'typefield',
      injectionKey: 'TYPEFIELD',
    }),
    lines: table('fields/field', {
      label: 'Fields to turn into rows',
      help: 'Lines with the same label fill one row. Values of different types go into a field of a type that holds them all.',
      rowForField: ({ name }) => ({ name, label: name, target: 'value' }),
      columns,
    }),
  },
  caveats({ lines }, input) {
    const targets = distinct(lines, 'target');
    const isReordered = distinct(lines, 'label').some((label) =>
      lines.filter((line) => line.label === label).some(({ target }, index) => target !== targets[index]),
    );
    const typeOf = ({ name }: Line): string | undefined => input[findField(input, name)]?.type;
    const isMixed = lines.some((line) => {
      const first = typeOf(lines.find(({ target }) => target === line.target)!);
      return first !== 'String' && first !== typeOf(line);
    });
    return [
      ...(isReordered
        ? ["Hop fills the new fields in the order of a label's lines, whatever fields they name."]
        : []),
      ...(isMixed
        ? ['Hop gives a new field the type of its first value, and fails on values of another.']
        : []),
    ];
  },
  fields({ settings: { labelField, lines }, input }) {
    const length = Math.max(0, ...lines.map(({ label }) => label.length));
    const targets = distinct(lines, 'target').map((name) => {
      const own = lines.filter(({ target }) => target === name);
      if (distinct(own, 'label').length < own.length)
        throw new UserError(`Two lines with the same label both put their value into '${name}'.`);
      return { ...fieldForAll(own.map((line) => input[requireField(input, line.name)])), name };
    });
    const kept = keptIndexes(input, lines).map((index) => input[index]);
    // As in Hop, a new field cannot have the name of one that goes.
    const named = appendFields(input, makeField(labelField, 'String', { length }), ...targets);
    return [...kept, ...named.slice(input.length)];
  },
  async run({ settings: { lines }, input, output, outputFields, batchRows }) {
    const [labels, kept] = [distinct(lines, 'label'), keptIndexes(input.fields, lines)];
    if (labels.length === 0) return;
    const labelColumn = columnFromValues(
      'String',
      labels.map((label) => label || null),
    );
    const sources = distinct(lines, 'target').map((target) =>
      labels.map((label) => lines.find((line) => line.label === label && line.target === target)),
    );
    for await (const batch of input.borrow()) {
      // The values for the first label, then those for the second, and so on.
      const stacked = sources.map((ofLabels, at) =>
        concatColumns(ofLabels.map((line) => valuesOf(batch, line, outputFields[kept.length + 1 + at]))),
      );
      const [total, step] = [batch.length * labels.length, Math.min(batchRows, repeatLimit(batch.stored))];
      for (let start = 0; start < total; start += step) {
        const places = new Int32Array(Math.min(step, total - start));
        const rows = places.map((_, index) => (start + index) / labels.length);
        const labelRows = places.map((_, index) => (start + index) % labels.length);
        const valueRows = rows.map((row, index) => labelRows[index] * batch.length + row);
        const made = [
          ...kept.map((index) => takeColumn(batch.stored[index], rows)),
          takeColumn(labelColumn, labelRows),
          ...stacked.map((column) => takeColumn(column, valueRows)),
        ];
        await output.write(new Batch(outputFields, made, rows.length));
      }
    }
  },
});

function distinct(lines: readonly Line[], column: keyof Line): string[] {
  return [...new Set(lines.map((line) => line[column]))];
}

function keptIndexes(input: readonly Field[], lines: readonly Line[]): number[] {
  const used = lines.map(({ name }) => requireField(input, name));
  return [...input.keys()].filter((index) => !used.includes(index));
}

function fieldForAll(sources: readonly Field[]): Field {
  const [first] = sources;
  if (first.type === 'String' || sources.every(({ type }) => type === first.type)) return first;
  if (!sources.every(({ type }) => isNumeric(type))) return makeField('', 'String');
  return sources.find(({ type }) => type === 'BigNumber') ?? sources.find(({ type }) => type === 'Number')!;
}

function valuesOf(batch: Batch, line: Line | undefined, target: Field): Column {
  if (!line) return constantColumn(target.type, null, batch.length);
  const index = requireField(batch.fields, line.name);
  const [column, field] = [batch.column(index), batch.fields[index]];
  return target.type === 'String'
    ? javaTexts(column, field)
    : convertColumn(column, field, target, throwProblem);
}
