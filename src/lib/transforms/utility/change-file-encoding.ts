import { requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileType } from 'lucide';
import { nameFieldSetting } from '../files/file-table';

const settings = {
  sourceField: nameFieldSetting('filenamefield', { label: 'Source file field' }),
  sourceEncoding: text('sourceencoding', {
    label: 'Source encoding',
    help: 'UTF-8 if left empty. A byte-order mark overrules it.',
    role: 'encoding',
    variables: true,
    initial: 'UTF-8',
  }),
  targetField: nameFieldSetting('targetfilenamefield', {
    label: 'Target file field',
    help: 'It may name the source file.',
  }),
  targetEncoding: text('targetencoding', {
    label: 'Target encoding',
    role: 'encoding',
    variables: true,
    required: true,
  }),
  makeFolder: flag('createparentfolder', { label: "Create the target's folder" }),
  addSource: flag('addsourceresultfilenames', {
    label: 'Add the source files to the result',
    advanced: true,
  }),
  addTarget: flag('addtargetresultfilenames', {
    label: 'Add the target files to the result',
    advanced: true,
  }),
};
export type ChangeEncodingSettings = SettingsOf<typeof settings>;

export const changeFileEncoding = defineTransform({
  type: 'ChangeFileEncoding',
  name: 'Change file encoding',
  category: 'Utility',
  tags: ['charset', 'convert', 'utf-8', 'code page', 'iconv'],
  icon: FileType,
  help: 'Copies the text file that each row names into another encoding, and passes the rows on.',
  settings,
  writes: true,
  errorHop: true,
  fields({ settings, input }) {
    for (const name of [settings.sourceField, settings.targetField]) requireField(input, name);
    return input;
  },
  run: async (context) => (await import('./change-file-encoding-run')).changeEncoding(context),
});
