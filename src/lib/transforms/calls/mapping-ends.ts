// Where a caller's rows enter and leave a called pipeline. The engine puts those rows in an entry's place.
import { UserError } from '$lib/data/errors';
import { passThrough } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { table } from '$lib/model/settings/setting';
import { LogIn, LogOut, PlugZap } from 'lucide';
import { expectedFieldColumns, expectedFields } from './called-file';

export const mappingInput = defineTransform({
  type: 'MappingInput',
  name: 'Mapping input',
  category: 'Mapping',
  tags: ['sub-pipeline', 'entry', 'arguments'],
  icon: LogIn,
  help: 'Gives the rows of the Simple mapping that calls this pipeline.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields that the caller must give',
      help: "The caller's other fields come along too.",
      columns: expectedFieldColumns,
    }),
  },
  input: 'none',
  fields: ({ settings }) => expectedFields(settings.fields),
  async run() {
    throw new UserError(
      'It has rows only when a Simple mapping calls this pipeline, or a unit test gives it some.',
    );
  },
});

export const mappingOutput = defineTransform({
  type: 'MappingOutput',
  name: 'Mapping output',
  category: 'Mapping',
  tags: ['sub-pipeline', 'exit', 'return'],
  icon: LogOut,
  help: 'Hands its rows back to the Simple mapping that calls this pipeline.',
  settings: {},
  run: passThrough,
});

export const injector = defineTransform({
  type: 'Injector',
  name: 'Injector',
  category: 'Mapping',
  tags: ['template', 'stream', 'entry'],
  icon: PlugZap,
  help: 'Stands for the rows that Metadata injection streams into a template. On its own it gives none.',
  settings: {
    fields: table('fields/field', { label: 'Expected fields', columns: expectedFieldColumns }),
  },
  input: 'optional',
  fields: ({ settings, input }) => (input.length > 0 ? input : expectedFields(settings.fields)),
  run: passThrough,
});
