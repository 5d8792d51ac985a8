import { buildColumn } from '$lib/data/cells';
import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeOr } from '$lib/engine/resolve-settings';
import { table, text } from '$lib/model/settings/setting';
import { ListRestart } from 'lucide';
import { changeColumns, groupStarts, type ColumnChange } from '../field-changes';

export const fieldsChangeSequence = defineTransform({
  type: 'FieldsChangeSequence',
  name: 'Add value fields changing sequence',
  category: 'Transform',
  tags: ['row number', 'counter', 'within group', 'rank', 'restart'],
  icon: ListRestart,
  help: 'Numbers the rows, and starts again whenever one of some fields changes.',
  settings: {
    result: text('resultfieldName', {
      label: 'New field',
      role: 'new-field',
      initial: 'number',
      required: true,
    }),
    start: text('start', { label: 'Start at', initial: '1', variables: true }),
    step: text('increment', { label: 'Step', initial: '1', variables: true }),
    keys: table('fields/field', {
      label: 'Start again when these change',
      help: 'With none listed, any field counts.',
      columns: { name: text('name', { label: 'Field', role: 'input-field' }) },
      rowForField: ({ name }) => ({ name }),
    }),
  },
  errorHop: true,
  fields({ settings, input }) {
    for (const { name } of settings.keys) requireField(input, name);
    return appendFields(input, makeField(settings.result, 'Integer', { length: 10 }));
  },
  run(context) {
    const { settings, input } = context;
    const startsIn = groupStarts(input.fields, settings.keys.length > 0 ? settings.keys : input.fields);
    const [start, step] = [settings.start, settings.step].map((text) => wholeOr(text, 1n));
    let number = start;
    const compute: ColumnChange['compute'] = (batch) => {
      const starts = startsIn(batch);
      return buildColumn(
        'Integer',
        batch.length,
        (row) => (number = starts[row] === 1 ? start : number + step),
      );
    };
    return changeColumns(context, [{ compute }]);
  },
});
