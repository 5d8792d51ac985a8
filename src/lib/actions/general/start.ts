import { formatLogTime } from '$lib/engine/log';
import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { flag } from '$lib/model/settings/setting';
import { Play } from 'lucide';
import { nextStart, scheduleSettings, whenScheduled } from './schedule';

/** Timers stand still while a machine sleeps, so the clock is looked at now and then. */
const LONGEST_NAP_MS = 60_000;

export const start = defineAction({
  type: 'SPECIAL',
  name: 'Start',
  category: 'General',
  tags: ['begin', 'first', 'schedule', 'repeat'],
  icon: Play,
  help: 'Where the workflow begins. A schedule lasts only as long as the run, so in a browser the tab must stay open.',
  isStart: true,
  unconditional: true,
  settings: {
    repeat: flag('repeat', {
      label: 'Repeat, on a schedule',
      help: 'It begins again after a failure too. Only Stop or an Abort action ends the run.',
    }),
    ...scheduleSettings,
    skipFirstWait: flag('doNotWaitOnFirstExecution', {
      label: 'Do not wait the first time',
      when: whenScheduled,
    }),
  },
  repeats: ({ repeat }) => repeat,
  async run({ settings, previous, round, log, sleep }) {
    const now = Date.now();
    // As in Hop, a schedule counts only for a workflow that repeats.
    const waits = settings.repeat && !(round === 0 && settings.skipFirstWait);
    const due = waits ? nextStart(settings, now) : now;
    if (due > now) log.basic(`Waiting until ${formatLogTime(due)}`);
    while (Date.now() < due) await sleep(Math.min(due - Date.now(), LONGEST_NAP_MS));
    return succeeded(previous);
  },
});
