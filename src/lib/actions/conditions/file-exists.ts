import { defineAction } from '$lib/engine/plugin/action';
import { FileSearch } from 'lucide';
import { namedPath } from '../files/places';
import { pathSetting } from '../files/settings';
import { verdict } from '../outcomes';

export const fileExists = defineAction({
  type: 'FILE_EXISTS',
  name: 'File exists',
  category: 'Conditions',
  tags: ['check', 'folder', 'there', 'if'],
  icon: FileSearch,
  help: 'Succeeds if there is a file or folder at the path.',
  settings: { file: pathSetting('filename', 'File or folder', { required: true }) },
  async run(context) {
    const path = namedPath(context.files, context.settings.file, 'the file');
    const exists = !!(await context.files.info(path));
    return verdict(context, exists, `${path} ${exists ? 'exists' : 'does not exist'}.`);
  },
});
