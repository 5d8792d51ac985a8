import { UserError } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { encodeUtf8 } from '$lib/data/utf8';
import { folderOf } from '$lib/engine/paths';
import { defineTransform } from '$lib/engine/plugin/transform';
import { writeWholeFile } from '$lib/engine/whole-files';
import { flag, text } from '$lib/model/settings/setting';
import { FileDigit } from 'lucide';
import { addToResultSetting, nameFieldSetting } from '../files/file-table';
import { addToResult } from '../files/input-files';
import { pathIn, writeFilePerRow } from './file-per-row';

export const binaryFileOutput = defineTransform({
  type: 'BinaryFileOutput',
  name: 'Binary file output',
  category: 'Output',
  tags: ['blob', 'bytes', 'write', 'save', 'image', 'attachment'],
  icon: FileDigit,
  help: "Writes a field's bytes to a file of its own for each row, and passes the rows on.",
  settings: {
    contentField: text('binaryfield', {
      label: 'Content field',
      help: 'Binary, or text to write as UTF-8.',
      role: 'input-field',
      variables: true,
      required: true,
      injectionKey: 'BINARY_FIELD',
    }),
    pathField: nameFieldSetting('filenamefield', { variables: true, injectionKey: 'FILENAME_FIELD' }),
    makeFolder: flag('createparentfolder', {
      label: 'Create the folder',
      initial: true,
      injectionKey: 'CREATE_PARENT_FOLDER',
    }),
    overwrite: flag('overwritefile', {
      label: 'Replace a file that exists',
      help: 'Otherwise its row is an error.',
      initial: true,
      injectionKey: 'OVERWRITE_FILE',
    }),
    addToResult: addToResultSetting('addresultfilenames', {
      advanced: false,
      injectionKey: 'ADD_RESULT_FILENAMES',
    }),
  },
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    for (const name of [settings.contentField, settings.pathField]) requireField(input, name);
    return input;
  },
  run(context) {
    const { settings, files, input } = context;
    const index = requireField(input.fields, settings.contentField);
    return writeFilePerRow(context, { field: '', code: 'BINARYFILEOUTPUT001' }, async (row) => {
      const path = files.resolve(pathIn(row, settings.pathField));
      const content = row.value(0, index);
      if (typeof content !== 'string' && !(content instanceof Uint8Array))
        throw new UserError(
          `The field '${settings.contentField}' is ${content === null ? 'null' : 'neither Binary nor text'}.`,
        );
      if (!settings.overwrite && (await files.info(path))) throw new UserError(`${path} exists already.`);
      if (settings.makeFolder) await files.makeFolder(folderOf(path));
      await writeWholeFile(files, path, typeof content === 'string' ? encodeUtf8(content) : content);
      if (settings.addToResult) await addToResult(context, path);
    });
  },
});
