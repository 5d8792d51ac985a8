// When a scheduled workflow next starts, by the local clock.
import { UserError } from '$lib/data/errors';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { choice, text, type SettingsOf } from '$lib/model/settings/setting';

const [NONE, INTERVAL, DAILY, WEEKLY, MONTHLY] = ['0', '1', '2', '3', '4'];

function part(key: string, label: string, initial: string, ...schedule: string[]): ReturnType<typeof text> {
  return text(key, { label, initial, variables: true, when: { repeat: true, schedule } });
}

export const whenScheduled = { repeat: true, schedule: [INTERVAL, DAILY, WEEKLY, MONTHLY] };

export const scheduleSettings = {
  schedule: choice('schedulerType', {
    label: 'Start',
    when: { repeat: true },
    options: {
      [NONE]: 'At once',
      [INTERVAL]: 'After an interval',
      [DAILY]: 'Daily',
      [WEEKLY]: 'Weekly',
      [MONTHLY]: 'Monthly',
    },
  }),
  intervalMinutes: part('intervalMinutes', 'Minutes', '60', INTERVAL),
  intervalSeconds: part('intervalSeconds', 'Seconds', '0', INTERVAL),
  dayOfMonth: {
    ...part('DayOfMonth', 'Day of the month', '1', MONTHLY),
    help: 'In a shorter month, its last day.',
  },
  weekDay: { ...part('weekDay', 'Day of the week', '1', WEEKLY), help: '0 is Sunday, and 6 Saturday.' },
  hour: part('hour', 'Hour', '12', DAILY, WEEKLY, MONTHLY),
  minutes: part('minutes', 'Minute', '0', DAILY, WEEKLY, MONTHLY),
};

type Schedule = SettingsOf<typeof scheduleSettings>;

export function nextStart(settings: Schedule, now: number): number {
  const read = (name: Exclude<keyof Schedule, 'schedule'>, least: number, most: number): number => {
    const { label } = scheduleSettings[name];
    const value = wholeNumber(settings[name], label, least);
    if (value < least || value > most) throw new UserError(`'${label}' cannot be ${value}.`);
    return value;
  };
  const { schedule } = settings;
  if (schedule === NONE) return now;
  if (schedule === INTERVAL)
    return now + 1000 * (60 * read('intervalMinutes', 0, Infinity) + read('intervalSeconds', 0, Infinity));
  const today = new Date(now);
  for (let days = 0; ; days++) {
    const day = new Date(
      today.getFullYear(),
      today.getMonth(),
      today.getDate() + days,
      read('hour', 0, 23),
      read('minutes', 0, 59),
    );
    const lastOfMonth = new Date(day.getFullYear(), day.getMonth() + 1, 0).getDate();
    const isDue =
      schedule === DAILY ||
      (schedule === WEEKLY
        ? day.getDay() === read('weekDay', 0, 7) % 7
        : day.getDate() === Math.min(read('dayOfMonth', 1, 31), lastOfMonth));
    if (isDue && day.getTime() > now) return day.getTime();
  }
}
