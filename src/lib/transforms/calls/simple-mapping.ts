import { DEFAULT_HOLDS } from '$lib/engine/parameters';
import type { FormAid } from '$lib/engine/plugin/aid';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type Schema, type SettingsOf } from '$lib/model/settings/setting';
import { Blocks } from 'lucide';
import { calledConfiguration, calledFile, parametersAid } from './called-file';

/** Left from Pentaho's mappings with several inputs. A simple one has a single way in and out. */
function unused(side: 'input' | 'output'): Schema {
  const key = `mappings/${side}/mapping`;
  const info = { label: 'Unused', hidden: true };
  return {
    [`${side}From`]: text(`${key}/input_transform`, info),
    [`${side}To`]: text(`${key}/output_transform`, info),
    [`${side}Description`]: text(`${key}/description`, info),
    [`${side}IsMain`]: flag(`${key}/main_path`, { ...info, initial: true }),
  };
}

const settings = {
  file: calledFile('pipeline', { help: 'It begins with Mapping input and ends with Mapping output.' }),
  runConfiguration: calledConfiguration('runConfiguration', 'pipeline'),
  inputs: table('mappings/input/mapping/connector', {
    label: 'Rename on the way in',
    columns: {
      from: text('parent', { label: 'Field here', role: 'input-field' }),
      to: text('child', { label: 'Name there' }),
    },
  }),
  restoresNames: flag('mappings/input/mapping/rename_on_output', {
    label: 'Give those fields their names back afterwards',
    initial: true,
  }),
  outputs: table('mappings/output/mapping/connector', {
    label: 'Rename on the way out',
    columns: {
      from: text('parent', { label: 'Field there' }),
      to: text('child', { label: 'Name here', role: 'new-field' }),
    },
  }),
  parameters: table('mappings/parameters/variablemapping', {
    label: 'Parameters',
    columns: {
      name: text('variable', { label: 'Parameter' }),
      value: text('input', { label: 'Value', variables: true }),
    },
  }),
  inherits: flag('mappings/parameters/inherit_all_vars', {
    label: "This pipeline's variables come before the parameters' defaults",
    initial: true,
  }),
  outputRestoresNames: flag('mappings/output/mapping/rename_on_output', { label: 'Unused', hidden: true }),
};

export type MappingSettings = SettingsOf<typeof settings>;

const loadRun = (): Promise<typeof import('./simple-mapping-run')> => import('./simple-mapping-run');

const neededFields: FormAid<MappingSettings> = {
  setting: settings.inputs.columns.to,
  suggest: async (context) => (await (await loadRun()).openMapping(context)).needed,
};

export const simpleMapping = defineTransform({
  type: 'SimpleMapping',
  name: 'Simple mapping',
  category: 'Mapping',
  tags: ['sub-pipeline', 'reuse', 'function', 'call'],
  icon: Blocks,
  help: 'Streams the rows through another pipeline, so that the same steps can serve many pipelines.',
  settings: { ...settings, ...(unused('input') as object), ...(unused('output') as object) },
  input: 'optional',
  aids: [parametersAid(settings.parameters, 'pipeline'), neededFields],
  caveats: ({ inherits }) => (inherits ? [] : [DEFAULT_HOLDS]),
  discoverFields: async (context) => (await loadRun()).mappingFields(context),
  run: async (context) => (await loadRun()).runMapping(context),
});
