import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { findField, requireField, UnknownFieldError, type Field } from '$lib/data/field';
import { MAX_NESTING, tooDeep } from '$lib/engine/child-runs';
import { internalVariables } from '$lib/engine/internal-variables';
import { applyParameters, calledWith } from '$lib/engine/parameters';
import { fileNameOf, stemOf } from '$lib/engine/paths';
import { runningTransforms } from '$lib/engine/pipeline/check';
import { planGraph } from '$lib/engine/pipeline/plan';
import type { Call } from '$lib/engine/plugin/call';
import type { DiscoveryContext, Surroundings, TransformContext } from '$lib/engine/plugin/transform';
import type { Pipeline, TransformNode } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { openCalled } from './called-file';
import { mappingInput, mappingOutput } from './mapping-ends';
import type { MappingSettings } from './simple-mapping';
import { streamThrough } from './streaming-call';

interface Mapping {
  readonly flow: Pipeline;
  readonly input?: TransformNode;
  readonly output?: TransformNode;
  /** The fields that its Mapping input lists. */
  readonly needed: string[];
}

type Renames = MappingSettings['inputs'];

export async function openMapping(
  context: Pick<Surroundings, 'files' | 'catalogue'> & { settings: MappingSettings },
): Promise<Mapping> {
  const { file } = context.settings;
  const flow = await openCalled(context, 'pipeline', file);
  const [input, output] = [mappingInput, mappingOutput].map(({ type, name }) => {
    const nodes = runningTransforms(flow).filter((node) => node.type === type);
    if (nodes.length > 1) throw new UserError(`${fileNameOf(file)} has more than one ${name}.`);
    return nodes.at(0);
  });
  if (!input && !output) throw new UserError(`${fileNameOf(file)} has no Mapping input or Mapping output.`);
  const listed = input
    ? (readSettings(mappingInput.settings, input.element).fields as { name: string }[])
    : [];
  return { flow, input, output, needed: listed.map(({ name }) => name) };
}

export async function mappingFields(
  context: DiscoveryContext<MappingSettings>,
): Promise<readonly Field[] | 'unknown'> {
  const { settings, depth } = context;
  const path = context.files.resolve(settings.file);
  if (depth > MAX_NESTING) throw tooDeep(path);
  const mapping = await openMapping(context);
  const call = callOf(settings, mapping, context.input);
  const variables = context.variables.copy();
  variables.setAll(internalVariables('pipeline', stemOf(path), path));
  applyParameters(mapping.flow.parameters, calledWith(call), variables);
  const { catalogue, metadata, files, previous } = context;
  const surroundings = { catalogue, metadata, files, previous, depth: depth + 1 };
  const { transforms } = await planGraph(mapping.flow, { ...surroundings, path, variables, streams: call });
  const last = transforms.find(({ isTapped }) => isTapped);
  return last?.fieldsUnknown ? 'unknown' : onTheWayOut(settings, last?.outputFields ?? []);
}

export async function runMapping(context: TransformContext<MappingSettings>): Promise<void> {
  const { settings, input } = context;
  const call = callOf(settings, await openMapping(context), input.fields);
  async function* renamedRows(): AsyncIterable<Batch> {
    for await (const batch of input.borrow())
      if (call.fed) yield new Batch(call.fed.fields, batch.stored, batch.length);
  }
  let fields: readonly Field[] | undefined;
  await streamThrough(context, call, renamedRows(), (batch) => {
    fields ??= onTheWayOut(settings, batch.fields);
    return new Batch(fields, batch.stored, batch.length);
  });
}

function callOf(
  settings: MappingSettings,
  { input, output, needed }: Mapping,
  given: readonly Field[],
): Call {
  for (const { from } of settings.inputs) if (from) requireField(given, from);
  const fields = renamed(given, settings.inputs);
  const missing = needed.find((name) => findField(fields, name) < 0);
  if (missing !== undefined) {
    const error = new UnknownFieldError(missing, fields);
    error.message = `${fileNameOf(settings.file)} needs a field that it is not given. ${error.message}`;
    throw error;
  }
  return {
    kind: 'pipeline',
    path: settings.file,
    runConfiguration: settings.runConfiguration,
    parameters: Object.fromEntries(
      settings.parameters.filter(({ name }) => name).map(({ name, value }) => [name, value]),
    ),
    inherits: settings.inherits,
    fed: input && { transform: input.name, fields },
    tapped: output?.name,
  };
}

function onTheWayOut({ inputs, outputs, restoresNames }: MappingSettings, fields: readonly Field[]): Field[] {
  const back = restoresNames ? inputs.map(({ from, to }) => ({ from: to, to: from })) : [];
  return renamed(renamed(fields, back), outputs);
}

/** All at once, so that two fields can swap names. As in Hop, a name that is not there is passed over. */
function renamed(fields: readonly Field[], renames: Renames): Field[] {
  const names = new Map(renames.map(({ from, to }) => [findField(fields, from), to]));
  return fields.map((field, index) => ({ ...field, name: names.get(index) || field.name }));
}
