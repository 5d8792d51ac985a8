import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, type SettingsOf } from '$lib/model/settings/setting';
import { FileJson } from 'lucide';
import { documentFields, documentGuesser } from '../documents/document-settings';
import { jsonFieldTable, jsonReadingSettings, jsonSourceSettings } from './json-input-settings';

const settings = {
  ...jsonSourceSettings,
  fields: jsonFieldTable({
    help: 'Each has a JSONPath, such as $.orders[*].id. All must find the same number of values, or none.',
  }),
  allowMissing: flag('ignoreMissingPath', {
    label: 'Allow a path to find nothing',
    help: 'Otherwise a document in which a path finds no value, or only nulls, is an error.',
    initial: true,
    advanced: true,
    injectionKey: 'IGNORE_MISSING_PATH',
  }),
  missingIsNull: flag('defaultPathLeafToNull', {
    label: 'A missing last key gives a null',
    help: 'Otherwise an object that has none of the keys gives no row.',
    absent: true,
    advanced: true,
    injectionKey: 'DEFAULT_PATH_LEAF_TO_NULL',
  }),
  ...jsonReadingSettings,
};
export type JsonInputSettings = SettingsOf<typeof settings>;

export const jsonInput = defineTransform({
  type: 'JsonInput',
  name: 'JSON input',
  category: 'Input',
  tags: ['jsonpath', 'read', 'parse', 'json lines', 'ndjson', 'api'],
  icon: FileJson,
  help: 'Reads rows from JSON or JSON Lines in files or in a field, with a JSONPath for each field.',
  settings,
  input: 'optional',
  errorHop: true,
  caveats: ({ fields, missingIsNull }) => [
    ...(fields.some(({ path }) => path.startsWith('$['))
      ? ['Hop finds nothing with a path that starts with $[. Both read $.[ alike.']
      : []),
    ...(!missingIsNull && fields.length > 1
      ? ['Where an item lacks a key, its other values stay in their row. Hop moves later values up.']
      : []),
  ],
  fields: documentFields,
  fromFile: documentGuesser<JsonInputSettings>(
    ['.json', '.jsonl', '.ndjson', '.geojson'],
    async (files, path) => (await import('./json-guess')).guessJsonInput(files, path),
  ),
  run: async (context) => (await import('./json-input-run')).readJson(context),
});
