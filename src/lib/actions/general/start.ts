import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { flag, integer, text } from '$lib/model/settings/setting';
import { Play } from 'lucide';

const unsupported = 'start the workflow from cron or another scheduler';

export const start = defineAction({
  type: 'SPECIAL',
  name: 'Start',
  category: 'General',
  tags: ['begin', 'first'],
  icon: Play,
  help: 'Where the workflow begins.',
  isStart: true,
  unconditional: true,
  settings: {
    repeat: flag('repeat', { label: 'Repeat', advanced: true, unsupported }),
    schedule: integer('schedulerType', { label: 'Schedule', advanced: true, unsupported }),
    intervalSeconds: text('intervalSeconds', { label: 'Interval in seconds', initial: '0', hidden: true }),
    intervalMinutes: text('intervalMinutes', { label: 'Interval in minutes', initial: '60', hidden: true }),
    dayOfMonth: text('DayOfMonth', { label: 'Day of the month', initial: '1', hidden: true }),
    weekDay: text('weekDay', { label: 'Day of the week', initial: '1', hidden: true }),
    hour: text('hour', { label: 'Hour', initial: '12', hidden: true }),
    minutes: text('minutes', { label: 'Minute', initial: '0', hidden: true }),
    skipFirstWait: flag('doNotWaitOnFirstExecution', { label: 'Do not wait the first time', hidden: true }),
  },
  run: async ({ previous }) => succeeded(previous),
});
