import { UserError } from '$lib/data/errors';
import { describeRows } from '$lib/engine/pipeline/row-log';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { choice, flag, text } from '$lib/model/settings/setting';
import { OctagonX } from 'lucide';

export const abort = defineTransform({
  type: 'Abort',
  name: 'Abort',
  category: 'Flow',
  tags: ['stop', 'fail', 'error', 'threshold'],
  icon: OctagonX,
  help: 'Ends the run when a row arrives, or once more than a number of rows have.',
  settings: {
    how: choice('abort_option', {
      label: 'How to end',
      options: {
        ABORT: 'Stop',
        ABORT_WITH_ERROR: 'Stop with an error',
        SAFE_STOP: 'Stop reading, and finish the rows already read',
      },
      initial: 'ABORT_WITH_ERROR',
    }),
    threshold: text('row_threshold', { label: 'Rows to let pass first', initial: '0', variables: true }),
    message: text('message', { label: 'Message', variables: true }),
    logRows: flag('always_log_rows', { label: 'Log the rows that pass', initial: true }),
  },
  input: 'any-rows',
  async run({ settings, input, output, log, pipeline, count }) {
    const threshold = Math.max(wholeNumber(settings.threshold, 'Rows to let pass first', 0), 0);
    const level = settings.logRows ? 'Minimal' : 'Rowlevel';
    let seen = 0;
    for await (const batch of input.borrow()) {
      const taken = batch.slice(0, threshold + 1 - seen);
      const isReached = seen + taken.length > threshold;
      const rows = isReached || log.shows(level) ? describeRows(taken) : [];
      const culprit = isReached ? rows.pop() : undefined;
      rows.forEach((row, index) => log.write(level, `Seen row nr ${seen + index + 1} : ${row}`));
      seen += taken.length;
      count('read', taken.length - batch.length);
      await output.write(taken);
      if (!isReached) continue;
      // People's workflows look for this line in the log.
      log.write('Minimal', `Row nr ${seen} causing abort : ${culprit}`);
      const message = `${settings.message || `Aborting after having seen ${seen} rows.`} Row ${seen} is ${culprit}`;
      if (settings.how === 'ABORT_WITH_ERROR') throw new UserError(message);
      log.error(message);
      return pipeline.stop({ drain: settings.how === 'SAFE_STOP' });
    }
  },
});
