import { UserError } from '$lib/data/errors';
import { defineAction } from '$lib/engine/plugin/action';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { succeeded } from '$lib/engine/result';
import { flag, text } from '$lib/model/settings/setting';
import { FileClock } from 'lucide';
import { verdict, withFiles } from '../outcomes';
import { namedPath } from './places';
import { addToResultFlag, FILE_MANAGEMENT, pathSetting } from './settings';

const USUAL_CYCLE_SECONDS = 60;

export const waitForFile = defineAction({
  type: 'WAIT_FOR_FILE',
  name: 'Wait for file',
  category: FILE_MANAGEMENT,
  tags: ['poll', 'trigger', 'arrive', 'watch'],
  icon: FileClock,
  help: 'Waits until a file exists.',
  settings: {
    file: pathSetting('filename', 'File', { required: true }),
    timeout: text('maximum_timeout', {
      label: 'Seconds to wait at most',
      help: '0 waits for ever.',
      initial: '0',
      variables: true,
      formerly: ['maximumTimeout'],
    }),
    cycle: text('check_cycle_time', {
      label: 'Seconds between looks',
      initial: `${USUAL_CYCLE_SECONDS}`,
      variables: true,
      formerly: ['checkCycleTime'],
    }),
    succeedsOnTimeout: flag('success_on_timeout', {
      label: 'Succeed when the time is up',
      formerly: ['successOnTimeout'],
    }),
    waitsForSize: flag('file_size_check', {
      label: 'Wait until it stops growing',
      help: 'It must have the same size at two looks in a row. The time limit does not apply to this.',
      formerly: ['fileSizeCheck'],
    }),
    addsToResult: addToResultFlag('add_filename_result'),
  },
  async run(context) {
    const { settings, files, previous, log, sleep } = context;
    const path = namedPath(files, settings.file, 'the file');
    const timeout = wholeNumber(settings.timeout, 'Seconds to wait at most', 0);
    const seconds = wholeNumber(settings.cycle, 'Seconds between looks', USUAL_CYCLE_SECONDS);
    const cycle = 1000 * (seconds > 0 ? seconds : USUAL_CYCLE_SECONDS);
    const deadline = timeout > 0 ? Date.now() + 1000 * timeout : Infinity;
    let info = await files.info(path);
    if (!info) log.basic(`Waiting for ${path}`);
    for (; !info; info = await files.info(path)) {
      if (Date.now() >= deadline)
        return verdict(context, settings.succeedsOnTimeout, `${path} did not come in time.`);
      await sleep(Math.min(cycle, deadline - Date.now()));
    }
    for (let size = -1; settings.waitsForSize && info.size !== size;) {
      size = info.size;
      await sleep(cycle);
      info = await files.info(path);
      if (!info) throw new UserError(`${path} went away while its size was being watched.`);
    }
    return withFiles(context, succeeded(previous), settings.addsToResult ? [path] : []);
  },
});
