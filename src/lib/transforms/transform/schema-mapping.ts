import { Batch } from '$lib/data/batch';
import { constantColumn } from '$lib/data/column-rows';
import { convertColumn } from '$lib/data/column-text';
import { UserError } from '$lib/data/errors';
import { appendFields, findField, requireField, type Field } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { fieldFromColumns } from '$lib/model/settings/common';
import { table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Cable } from 'lucide';
import { loadSchema } from '../schema-definition';

const settings = {
  schema: text('schemaName', {
    label: 'Schema definition',
    role: 'metadata',
    of: 'schema-definition',
    variables: true,
    required: true,
  }),
  pairs: table('mappings/mapping', {
    label: 'Mappings',
    help: "A field of the schema that is not listed is null. A value is converted by the schema's format, or else its own.",
    columns: {
      source: text('fieldStream', {
        label: 'Incoming field',
        role: 'input-field',
        injectionKey: 'STREAM_FIELDNAME',
      }),
      target: text('fieldSchemaDefinition', { label: "Schema's field", injectionKey: 'SCHEMADEF_FIELDNAME' }),
    },
    rowForField: ({ name }) => ({ source: name, target: name }),
  }),
};

export const schemaMapping = defineTransform({
  type: 'SchemaMapping',
  name: 'Schema mapping',
  category: 'Mapping',
  tags: ['layout', 'conform', 'rename', 'convert', 'schema definition'],
  icon: Cable,
  help: 'Gives the rows the fields of a schema definition, and no others.',
  settings,
  aids: [
    {
      setting: settings.pairs.columns.target,
      suggest: async ({ settings, metadata }) =>
        (await loadSchema(metadata, settings.schema)).map(({ name, type }) => ({
          value: name,
          detail: type,
        })),
    },
  ],
  async discoverFields({ settings, input, metadata }) {
    const schema = (await loadSchema(metadata, settings.schema)).map((row): Field => {
      const { trim, rounding, comment } = row;
      return { ...fieldFromColumns(row), trim, rounding, comment: comment || undefined };
    });
    const sources = sourcesOf(settings, input, schema);
    return appendFields(
      [],
      ...schema.map((field, index) => (sources[index] === undefined ? field : { ...field, origin: '' })),
    );
  },
  run(context) {
    const { settings, input, outputFields } = context;
    const sources = sourcesOf(settings, input.fields, outputFields);
    const readers = outputFields.map(({ mask, decimal, grouping, currency, rounding }, index) => {
      const format = Object.entries({ mask, decimal, grouping, currency, rounding }).filter(
        ([, value]) => value,
      );
      return { ...input.fields[sources[index] ?? 0], ...Object.fromEntries(format) };
    });
    return mapBatches(context, (batch, report) => {
      const columns = outputFields.map((field, index) => {
        const source = sources[index];
        if (source === undefined) return constantColumn(field.type, null, batch.length);
        return convertColumn(batch.column(source), readers[index], field, report);
      });
      return new Batch(outputFields, columns, batch.length);
    });
  },
});

/** For each field of the schema, the position of the incoming field that fills it. */
function sourcesOf(
  given: SettingsOf<typeof settings>,
  input: readonly Field[],
  schema: readonly Field[],
): (number | undefined)[] {
  const sources: number[] = [];
  for (const { source, target } of given.pairs.filter((pair) => pair.source !== '')) {
    const index = findField(schema, target);
    if (index < 0)
      throw new UserError(`The schema definition '${given.schema}' has no field named '${target}'.`);
    sources[index] = requireField(input, source);
  }
  return sources;
}
