import { appendFields, makeField, requireField } from '$lib/data/field';
import { textIn } from '$lib/data/row-text';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text } from '$lib/model/settings/setting';
import { FileCheck } from 'lucide';
import { forEachRow } from '../each-row';
import { addToResultSetting, nameFieldSetting } from './file-table';
import { addToResult } from './input-files';

export const fileExists = defineTransform({
  type: 'FileExists',
  name: 'File exists',
  category: 'Validation',
  tags: ['check', 'folder', 'missing'],
  icon: FileCheck,
  help: 'Tells for each row whether the file or folder that it names is there.',
  errorHop: true,
  settings: {
    pathField: nameFieldSetting('filenamefield'),
    result: text('resultfieldname', {
      label: 'New field',
      role: 'new-field',
      variables: true,
      required: true,
      initial: 'result',
    }),
    addsKind: flag('includefiletype', { label: 'Tell files from folders' }),
    kindField: text('filetypefieldname', {
      label: 'New field for the kind',
      help: 'It is file, folder, or null where nothing is there.',
      role: 'new-field',
      variables: true,
      when: { addsKind: true },
    }),
    addsToResult: addToResultSetting('addresultfilenames'),
  },
  fields({ settings: { pathField, result, addsKind, kindField }, input }) {
    requireField(input, pathField);
    return appendFields(
      input,
      makeField(result, 'Boolean'),
      ...(addsKind && kindField ? [makeField(kindField, 'String')] : []),
    );
  },
  run(context) {
    const { pathField: field, addsToResult } = context.settings;
    return forEachRow(context, { field, code: 'FileExistsO01' }, async (row, write) => {
      const path = textIn(row, field);
      const info = path ? await context.files.info(path) : undefined;
      if (addsToResult && info?.kind === 'file') await addToResult(context, path!);
      await write([[!!info, info?.kind ?? null]]);
    });
  },
});
