import { UserError } from '$lib/data/errors';
import { appendFields, isTemporal, makeField, requireField, type Field } from '$lib/data/field';
import { stemOf } from '$lib/engine/paths';
import { defineTransform, type FieldsContext } from '$lib/engine/plugin/transform';
import { FileText } from 'lucide';
import { fileFields } from '../files/file-fields';
import { withSchemaFields } from '../schema-definition';
import { readField } from '../text-settings';
import { settings, type TextInputSettings } from './text-file-input-settings';

type Context = FieldsContext<TextInputSettings>;

export const textFileInput = defineTransform({
  type: 'TextFileInput2',
  formerTypes: ['TextFileInput'],
  name: 'Text file input',
  category: 'Input',
  tags: ['csv', 'fixed width', 'delimited', 'read', 'wildcard', 'gzip', 'zip', 'log', 'lines'],
  icon: FileText,
  help: 'Reads delimited or fixed-width files, one or many, with any lines to skip above, below or among the rows.',
  settings,
  input: 'optional',
  errorHop: true,
  caveats: ({ limit, paths, fromField }) =>
    limit > 0 && (fromField || paths.length > 1 || paths[0]?.include)
      ? ['Reading ends at the limit. Hop goes on to read one row of each further file.']
      : [],
  fields: (context) => outputFields(context),
  async discoverFields(context) {
    const { prefixNames, useSchema, fromField, paths } = context.settings;
    if (!prefixNames && !useSchema) return undefined;
    const { listFiles } = await import('../files/input-files');
    const worker = { files: context.files, checkpoint: async () => {} };
    const [first] = prefixNames && !fromField ? (await listFiles(worker, paths)).found : [];
    return outputFields(await withSchemaFields(context), first && `${stemOf(first.path)}_`);
  },
  errorFields: ({ settings }) => badFileFields(settings),
  fromFile: {
    extensions: ['.dat', '.prn', '.fix', '.csv.gz', '.tsv.gz', '.txt.gz', '.csv.zip', '.txt.zip'],
    pathSetting: 'paths',
    guess: async (...question) => (await import('./text-file-input-guess')).guessSettings(...question),
  },
  run: async (context) => (await import('./text-file-input-run')).readText(await withSchemaFields(context)),
});

function outputFields({ settings, input, fieldsOf }: Context, prefix = ''): Field[] {
  const { fromField, source, fields, ignoreErrors, useSchema } = settings;
  if (fields.length === 0 && !useSchema)
    throw new UserError('It has no fields. Use Get fields, or list them.');
  const incoming = fromField && source ? fieldsOf(source) : input;
  if (fromField) requireField(incoming, settings.pathField);
  const named = (name: string, type: 'String' | 'Integer', length = -1): Field[] =>
    name ? [makeField(name, type, { length })] : [];
  return appendFields(
    fromField && settings.passFields ? incoming : [],
    ...fields.map((row) => ({
      ...readField({ ...row, name: prefix + row.name }),
      ...(isTemporal(row.type) && { lenientDate: settings.lenientDates }),
      encoding: settings.encoding,
    })),
    ...(ignoreErrors
      ? [
          ...named(settings.errorCountField, 'Integer', 10),
          ...named(settings.errorFieldsField, 'String'),
          ...named(settings.errorTextField, 'String'),
        ]
      : []),
    ...named(settings.includePath ? settings.pathOutField : '', 'String', 100),
    ...named(settings.includeRowNumber ? settings.rowNumberField : '', 'Integer', 10),
    // Hop calls the size text here.
    ...fileFields(settings).map((field) =>
      field.type === 'Integer' ? makeField(field.name, 'String', { length: field.length }) : field,
    ),
  );
}

export function badFileFields({ badFileField, badFileMessageField }: TextInputSettings): Field[] {
  return [badFileField, badFileMessageField].filter(Boolean).map((name) => makeField(name, 'String'));
}
