import { UserError } from '$lib/data/errors';
import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { flag } from '$lib/model/settings/setting';
import { FileX } from 'lucide';
import { declined } from '../outcomes';
import { doomedPath, missing, removeIfHollow } from './places';
import { FILE_MANAGEMENT, pathSetting } from './settings';

export const deleteFile = defineAction({
  type: 'DELETE_FILE',
  name: 'Delete file',
  category: FILE_MANAGEMENT,
  tags: ['remove', 'rm', 'clean up'],
  icon: FileX,
  help: 'Deletes one file, or one empty folder.',
  settings: {
    file: pathSetting('filename', 'File', { required: true }),
    failsIfMissing: flag('fail_if_file_not_exists', { label: 'Fail if it does not exist' }),
  },
  async run(context) {
    const { settings, files, previous, log, report } = context;
    const path = doomedPath(files, settings.file, 'the file');
    if (!(await files.info(path))) {
      if (settings.failsIfMissing) return declined(context, missing(path).message);
      log.basic(`There is no ${path} to delete.`);
    } else if (await removeIfHollow(files, path)) {
      log.basic(`Deleted ${path}`);
    } else {
      // As in Hop, the success hop is followed, but a workflow that ends here has failed.
      const failure = report(new UserError(`${path} is a folder with things in it. Use Delete folders.`));
      return { ...previous, success: true, errors: 1, failure };
    }
    return succeeded(previous);
  },
});
