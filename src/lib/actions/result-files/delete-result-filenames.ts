import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { ListMinus } from 'lucide';
import { FILE_MANAGEMENT } from '../files/settings';
import { choiceSettings, isChosenBy } from './choice';

export const deleteResultFilenames = defineAction({
  type: 'DELETE_RESULT_FILENAMES',
  name: 'Delete filenames from result',
  category: FILE_MANAGEMENT,
  tags: ['result files', 'clear', 'forget', 'list'],
  icon: ListMinus,
  help: 'Takes names off the list of result files. The files themselves stay.',
  settings: choiceSettings,
  async run({ settings, previous }) {
    const isChosen = isChosenBy(settings);
    return { ...succeeded(previous), files: previous.files.filter((file) => !isChosen(file)) };
  },
});
