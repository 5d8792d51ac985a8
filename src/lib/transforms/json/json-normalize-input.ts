import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';
import { FileJson2 } from 'lucide';
import { documentFields, documentGuesser } from '../documents/document-settings';
import { jsonFieldTable, jsonReadingSettings, jsonSourceSettings } from './json-input-settings';

const advanced = true;

const settings = {
  ...jsonSourceSettings,
  recordPath: text('recordPath', {
    label: 'Records',
    help: 'The JSONPath of the objects that each give a row, such as $.orders[*].',
    absent: '$',
    injectionKey: 'RECORD_PATH',
  }),
  fields: jsonFieldTable({ help: 'A path is the keys within a record, such as customer.name.' }),
  separator: text('fieldSeparator', {
    label: 'Separator of keys',
    absent: '.',
    variables: true,
    advanced,
    injectionKey: 'FIELD_SEPARATOR',
  }),
  maxDepth: integer('maxFlattenDepth', {
    label: 'Levels to flatten',
    help: '-1 flattens all. With 0, only the keys of the record itself are paths.',
    absent: -1,
    advanced,
    injectionKey: 'MAX_FLATTEN_DEPTH',
  }),
  beyondDepth: choice('beyondDepthBehavior', {
    label: 'A deeper object',
    options: { STRINGIFY: 'Is JSON text', OMIT: 'Is left out', ERROR: 'Is an error' },
    advanced,
    injectionKey: 'BEYOND_DEPTH_BEHAVIOR',
  }),
  arrays: choice('arrayHandling', {
    label: 'A list in a record',
    options: { STRINGIFY: 'Is JSON text', SINGLE_ELEMENT: 'Stands for its only item', ERROR: 'Is an error' },
    advanced,
    injectionKey: 'ARRAY_HANDLING',
  }),
  allowMissing: flag('ignoreMissingField', {
    label: 'A missing path gives a null',
    help: 'Otherwise it is an error.',
    absent: true,
    advanced,
    injectionKey: 'IGNORE_MISSING_FIELD',
  }),
  ...jsonReadingSettings,
};
export type JsonNormalizeSettings = SettingsOf<typeof settings>;

export const jsonNormalizeInput = defineTransform({
  type: 'JsonNormalizeInput',
  name: 'JSON normalize input',
  category: 'Input',
  tags: ['flatten', 'nested', 'records', 'read', 'json lines'],
  icon: FileJson2,
  help: 'Reads a row from each object of a JSON list, with nested objects flattened into fields.',
  settings,
  input: 'optional',
  errorHop: true,
  caveats: ({ recordPath }) =>
    /[*\]]$/.test(recordPath.trim())
      ? []
      : ['If the path of the records names a list, each item gives a row. Hop needs [*] after it.'],
  fields: documentFields,
  fromFile: documentGuesser<JsonNormalizeSettings>([], async (files, path, chosen) =>
    (await import('./json-guess')).guessJsonNormalize(files, path, chosen),
  ),
  run: async (context) => (await import('./json-normalize-run')).readNormalized(context),
});
