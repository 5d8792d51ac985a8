import { buildColumn, columnFromValues, textAt } from '$lib/data/cells';
import { appendFields, makeField } from '$lib/data/field';
import { JavaRegex } from '$lib/data/java-regex';
import { sendSettled } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text } from '$lib/model/settings/setting';
import { SplitSquareVertical } from 'lucide';
import { requireText, textsOf } from '../field-changes';
import { SEPARATORS } from '../text-settings';

export const splitToRows = defineTransform({
  type: 'SplitFieldToRows3',
  name: 'Split field to rows',
  category: 'Transform',
  tags: ['text', 'explode', 'unnest', 'list', 'delimiter'],
  icon: SplitSquareVertical,
  help: 'Splits a text at a separator, and gives a row for each piece. A null gives one empty piece.',
  settings: {
    source: text('splitfield', {
      label: 'Field to split',
      role: 'input-field',
      variables: true,
      injectionKey: 'FIELD_TO_SPLIT',
    }),
    separator: text('delimiter', {
      label: 'Separator',
      help: '$[0A] is a line feed.',
      initial: ';',
      variables: true,
      suggestions: [' ', ...SEPARATORS, '$[0A]'],
      injectionKey: 'DELIMITER',
    }),
    result: text('newfield', {
      label: 'New field',
      role: 'new-field',
      required: true,
      injectionKey: 'NEW_FIELD_NAME',
    }),
    isRegex: flag('delimiter_is_regex', {
      label: 'The separator is a regular expression',
      injectionKey: 'DELIMITER_IS_REGEX',
    }),
    numbers: flag('rownum', { label: 'Number the pieces', injectionKey: 'INCLUDE_ROWNUM' }),
    numberField: text('rownum_field', {
      label: 'Number field',
      role: 'new-field',
      variables: true,
      required: true,
      when: { numbers: true },
      injectionKey: 'ROWNUM_FIELD_NAME',
    }),
    restarts: flag('resetrownumber', {
      label: 'Count from 1 in each incoming row',
      initial: true,
      when: { numbers: true },
      injectionKey: 'RESET_ROWNUM',
    }),
  },
  fields({ settings, input }) {
    requireText(input, settings.source);
    const number = settings.numbers ? [makeField(settings.numberField, 'Integer', { length: 10 })] : [];
    return appendFields(input, makeField(settings.result, 'String'), ...number);
  },
  async run(context) {
    const { settings, input, output, outputFields, batchRows } = context;
    const source = requireText(input.fields, settings.source);
    const split = splitter(settings.separator, settings.isRegex);
    let count = 0;
    for await (const borrowed of input.borrow()) {
      const problems = context.problems(borrowed);
      const texts = textsOf(borrowed.reportingTo(problems.report), source);
      await sendSettled(problems, borrowed, async (batch) => {
        const made: { row: number; piece: string; number: number }[] = [];
        const flush = (): Promise<void> => {
          const rows = made.splice(0);
          const columns = [
            columnFromValues(
              'String',
              rows.map(({ piece }) => piece),
            ),
          ];
          if (settings.numbers)
            columns.push(buildColumn('Integer', rows.length, (at) => BigInt(rows[at].number)));
          return output.write(
            batch.take(Int32Array.from(rows, ({ row }) => row)).append(outputFields, ...columns),
          );
        };
        for (let row = 0; row < batch.length; row++) {
          if (settings.restarts) count = 0;
          for (const piece of split(textAt(texts, row) ?? '')) {
            if (made.push({ row, piece, number: ++count }) === batchRows) await flush();
          }
        }
        await flush();
      });
    }
  },
});

function splitter(separator: string, isRegex: boolean): (text: string) => string[] {
  if (!isRegex && separator !== '') return (text) => text.split(separator);
  const regex = new JavaRegex(separator);
  return (text) => {
    const pieces: string[] = [];
    let done = 0;
    for (const { start, end } of regex.findAll(text)) {
      // To Java, an empty match at the very start splits nothing off.
      if (end === 0) continue;
      pieces.push(text.slice(done, start));
      done = end;
    }
    return [...pieces, text.slice(done)];
  };
}
