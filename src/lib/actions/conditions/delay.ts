import { defineAction } from '$lib/engine/plugin/action';
import { choice, text } from '$lib/model/settings/setting';
import { Hourglass } from 'lucide';

const UNIT_MILLISECONDS = [1000, 60_000, 3_600_000];

export const delayAction = defineAction({
  type: 'DELAY',
  name: 'Wait for',
  category: 'Conditions',
  tags: ['delay', 'sleep', 'pause', 'time'],
  icon: Hourglass,
  help: 'Waits for a time, and succeeds.',
  settings: {
    time: text('maximumTimeout', { label: 'Time', help: 'A whole number.', variables: true }),
    unit: choice('scaletime', {
      label: 'Unit',
      options: { 0: 'Seconds', 1: 'Minutes', 2: 'Hours' } as Record<string, string>,
    }),
  },
  async run({ settings: { time, unit }, previous, log, sleep }) {
    if (/^\+?\d+$/.test(time.trim())) await sleep(Number(time) * UNIT_MILLISECONDS[Number(unit)]);
    else if (time !== '') log.warn(`'${time}' is not a whole number from 0 up, so there is no wait.`);
    // As in Hop, an earlier error stays.
    return { ...previous, success: true };
  },
});
