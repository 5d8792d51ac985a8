import { folderOf } from '$lib/engine/paths';
import { defineAction } from '$lib/engine/plugin/action';
import { succeeded } from '$lib/engine/result';
import { writeWholeFile } from '$lib/engine/whole-files';
import { flag, text } from '$lib/model/settings/setting';
import { FilePen } from 'lucide';
import { encodeText } from '../encode-text';
import { namedPath, readyFolder } from './places';
import { FILE_MANAGEMENT, pathSetting } from './settings';

export const writeToFile = defineAction({
  type: 'WRITE_TO_FILE',
  name: 'Write to file',
  category: FILE_MANAGEMENT,
  tags: ['text', 'append', 'echo', 'save'],
  icon: FilePen,
  help: 'Writes a text, which may hold variables, to a file.',
  settings: {
    file: pathSetting('filename', 'File', { role: 'output-file', required: true }),
    content: text('content', {
      label: 'Text',
      help: 'No line break is added at its end.',
      role: 'multiline',
      variables: true,
    }),
    appends: flag('appendFile', { label: 'Append to the file' }),
    makesFolder: flag('createParentFolder', { label: 'Make its folder' }),
    encoding: text('encoding', { label: 'Encoding', role: 'encoding', variables: true }),
  },
  caveats: ({ content }) =>
    content ? [] : ['With no text, Hop empties the file and fails. Sluice succeeds.'],
  async run({ settings, files, previous, log }) {
    const path = namedPath(files, settings.file, 'the file');
    const goesOn = settings.appends && !!(await files.info(path))?.size;
    const bytes = await encodeText(settings.content, settings.encoding, log, !goesOn);
    await readyFolder(files, folderOf(path), settings.makesFolder);
    await writeWholeFile(files, path, bytes, settings.appends);
    return succeeded(previous);
  },
});
