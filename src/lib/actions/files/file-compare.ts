import { haveSameContent } from '$lib/engine/file-streams';
import { defineAction } from '$lib/engine/plugin/action';
import { FileDiff } from 'lucide';
import { verdict, withFiles } from '../outcomes';
import { namedPath } from './places';
import { addToResultFlag, FILE_MANAGEMENT, pathSetting } from './settings';

export const fileCompare = defineAction({
  type: 'FILE_COMPARE',
  name: 'File compare',
  category: FILE_MANAGEMENT,
  tags: ['diff', 'same', 'equal', 'condition'],
  icon: FileDiff,
  help: 'Succeeds if two files have the same bytes.',
  settings: {
    first: pathSetting('filename1', 'First file', { role: 'file', required: true }),
    second: pathSetting('filename2', 'Second file', { role: 'file', required: true }),
    addsToResult: addToResultFlag('add_filename_result', { label: 'Add both to the result files' }),
  },
  async run(context) {
    const { settings, files } = context;
    const [first, second] = [settings.first, settings.second].map((path) => namedPath(files, path, 'a file'));
    const same = await haveSameContent(context, first, second);
    const result = verdict(context, same, `${first} and ${second} ${same ? 'are the same' : 'differ'}.`);
    return withFiles(context, result, settings.addsToResult ? [first, second] : []);
  },
});
