import type { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { formatColumn } from '$lib/data/column-text';
import { RowError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, text } from '$lib/model/settings/setting';
import { Timer } from 'lucide';
import { wholeNumbersOf } from '../whole-numbers';

const MILLISECONDS_IN = { seconds: 1000, milliseconds: 1, minutes: 60_000, hours: 3_600_000 };
const ABBREVIATIONS = {
  milliseconds: ['ms', 'msec'],
  seconds: ['s', 'sec', 'secs'],
  minutes: ['m', 'min', 'mins'],
  hours: ['h', 'hr'],
};
const UNIT_OF_WORD = new Map(
  (Object.keys(ABBREVIATIONS) as (keyof typeof ABBREVIATIONS)[]).flatMap((unit) =>
    [unit, unit.slice(0, -1), ...ABBREVIATIONS[unit]].map((word) => [word, unit] as const),
  ),
);

export const delayRow = defineTransform({
  type: 'Delay',
  name: 'Delay row',
  category: 'Utility',
  tags: ['wait', 'sleep', 'pause', 'throttle', 'slow'],
  icon: Timer,
  help: 'Waits before it passes on each row.',
  settings: {
    time: text('timeout', { label: 'Wait', initial: '1', variables: true, when: { timeField: '' } }),
    timeField: text('timeout_field', {
      label: 'Or take the time from the field',
      help: 'A null means no wait.',
      role: 'input-field',
    }),
    unit: choice('scaletime', {
      label: 'Unit',
      options: { milliseconds: 'Milliseconds', seconds: 'Seconds', minutes: 'Minutes', hours: 'Hours' },
      absent: 'seconds',
      when: { unitInField: false },
    }),
    unitInField: flag('scaletime_from_field', { label: 'Take the unit from a field' }),
    unitField: text('scaletime_field', {
      label: 'Field with the unit',
      help: 'Such as ms, s, m, h or seconds. A null means seconds.',
      role: 'input-field',
      required: true,
      when: { unitInField: true },
    }),
  },
  fields({ settings, input }) {
    if (settings.timeField) requireField(input, settings.timeField);
    if (settings.unitInField) requireField(input, settings.unitField);
    return input;
  },
  async run({ settings, input, output, log, sleep }) {
    const { time, timeField } = settings;
    const isWhole = /^\s*([+-]?\d+)?\s*$/.test(time);
    if (!isWhole && !timeField) log.warn(`The time '${time}' is not a whole number, so no row waits.`);
    const fixed = isWhole ? Number(time) : 0;
    for await (const batch of input.borrow()) {
      const timeAt = timeField ? wholeNumbersOf(batch, requireField(batch.fields, timeField)) : () => fixed;
      const unitAt = settings.unitInField ? unitsOf(batch, settings.unitField) : () => settings.unit;
      // Rows with no wait between them go on together, and before any fault in a later one.
      let [start, row] = [0, 0];
      try {
        for (; row < batch.length; row++) {
          const milliseconds = (timeAt(row) ?? 0) * MILLISECONDS_IN[unitAt(row)];
          if (milliseconds <= 0) continue;
          await output.write(batch.slice(start, (start = row)));
          await sleep(milliseconds);
        }
      } finally {
        if (start < row) await output.write(batch.slice(start, row));
      }
    }
  },
});

function unitsOf(batch: Batch, field: string): (row: number) => keyof typeof MILLISECONDS_IN {
  const index = requireField(batch.fields, field);
  const words = formatColumn(batch.column(index), batch.fields[index]);
  return (row) => {
    const value = textAt(words, row);
    const unit = UNIT_OF_WORD.get(value?.trim().toLowerCase() || 's');
    if (unit) return unit;
    throw new RowError({ row, field, value, message: 'It is not a unit of time, such as ms, s, m or h.' });
  };
}
