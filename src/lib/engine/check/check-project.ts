import { messageOf } from '$lib/data/errors';
import { flowKindOf, type FlowKind } from '$lib/model/flow/flow';
import { jsonObjects, jsonText, type JsonObject } from '$lib/model/json-document';
import type { FileSystem } from '../host';
import { loadRunConfiguration } from '../project/run-configuration';
import { readResolvers, RESOLVER_TYPE, unsupportedResolver } from '../resolvers';
import { Variables } from '../variables';
import type { CheckSetting } from './check-flow';
import { hasOpenVariable, type Finding, type Note } from './finding';

/** Deeper than any project, so that a link to a folder above cannot lead round for ever. */
const MOST_DEPTH = 32;

/** The pipelines and workflows below a folder, apart from those in hidden folders. */
export async function flowsBelow(
  files: FileSystem,
  folder: string,
  depth = 0,
): Promise<[string, FlowKind][]> {
  const flows: [string, FlowKind][] = [];
  for (const { name, kind } of depth < MOST_DEPTH ? await files.list(folder) : []) {
    const path = files.resolve(`${folder}/${name}`);
    if (kind === 'file' && flowKindOf(name)) flows.push([path, flowKindOf(name)!]);
    else if (kind === 'folder' && !name.startsWith('.') && name !== 'node_modules')
      flows.push(...(await flowsBelow(files, path, depth + 1)));
  }
  return flows;
}

/** What is wrong with one object is only a warning here. It is an error in each file that uses the object. */
export async function checkMetadata(setting: CheckSetting): Promise<Finding[]> {
  const { metadata } = setting;
  const findings: Finding[] = [];
  for (const type of await metadata.types()) {
    for (const name of await metadata.names(type)) {
      const file = `${metadata.folders.at(-1)}/${type}/${name}.json`;
      const note: Note = (level, message) => void findings.push({ level, file, message });
      const object = await metadata.load(type, name).catch((error) => note('error', messageOf(error)));
      if (object)
        await checkObject(type, { ...object, name }, setting, note).catch((error) =>
          note('warning', messageOf(error)),
        );
    }
  }
  return findings;
}

async function checkObject(
  type: string,
  object: JsonObject,
  setting: CheckSetting,
  note: Note,
): Promise<void> {
  const { metadata, files } = setting;
  const name = jsonText(object.name);
  const kind = /^(pipeline|workflow)-run-configuration$/.exec(type)?.[1] as FlowKind | undefined;
  if (kind) await loadRunConfiguration(metadata, kind, name);
  if (type === RESOLVER_TYPE) {
    const refusal = unsupportedResolver(name, readResolvers([object]).get(name)!);
    if (refusal) note('warning', refusal);
  }
  if (type === 'pipeline-probe' && object.enabled)
    note('warning', 'It is enabled, but Sluice does not run probes.');
  if (type.endsWith('-log') && object.enabled) {
    const path = new Variables(setting.variables).resolve(jsonText(object.pipelineFilename));
    if (!hasOpenVariable(path) && (await files.info(path))?.kind !== 'file')
      note('warning', `Its pipeline, ${path}, does not exist.`);
  }
  if (type !== 'unit-test') return;
  for (const use of [...jsonObjects(object.input_data_sets), ...jsonObjects(object.golden_data_sets)]) {
    const set = jsonText(use.data_set_name);
    if (!(await metadata.load('dataset', set)))
      note('warning', `It names the data set '${set}', which the project lacks.`);
  }
}
