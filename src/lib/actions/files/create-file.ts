import { folderOf } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { writeWholeFile } from '$lib/engine/whole-files';
import { flag } from '$lib/model/settings/setting';
import { FilePlus } from 'lucide';
import { declined, withFiles } from '../outcomes';
import { namedPath } from './places';
import { addToResultFlag, FILE_MANAGEMENT, pathSetting } from './settings';

export const createFile = defineAction({
  type: 'CREATE_FILE',
  name: 'Create file',
  category: FILE_MANAGEMENT,
  tags: ['touch', 'empty', 'trigger', 'new'],
  icon: FilePlus,
  help: 'Makes an empty file, and the folders above it. A file that exists is left as it is.',
  settings: {
    file: pathSetting('filename', 'File', { required: true }),
    failsIfThere: flag('fail_if_file_exists', { label: 'Fail if it exists', initial: true }),
    addsToResult: addToResultFlag('add_filename_result'),
  },
  async run(context) {
    const { settings, files, previous } = context;
    const path = namedPath(files, settings.file, 'the file');
    const existed = await files.info(path);
    if (!existed) {
      await files.makeFolder(folderOf(path));
      await writeWholeFile(files, path, new Uint8Array());
    }
    const result =
      existed && settings.failsIfThere ? declined(context, `${path} exists already.`) : succeeded(previous);
    return withFiles(context, result, settings.addsToResult ? [path] : []);
  },
});
