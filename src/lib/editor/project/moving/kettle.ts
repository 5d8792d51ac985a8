// Adds the conversions of Kettle's files to a project, and reports on them.
import { PROJECT_CONFIG_FILE } from '$lib/engine/project/project';
import { convertKettle, type Conversion } from '$lib/formats/kettle/convert';
import { findLacks } from '$lib/formats/kettle/lacks';
import { catalogue } from '$lib/look/declarations';
import { jsonObject, jsonObjects } from '$lib/model/json-document';
import { addStarterFiles } from '$lib/storage/projects';
import { readJsonFile, writeJsonFile } from '../../metadata/json-file';
import { metadataPath } from '../../metadata/paths';
import { dialogs } from '../../ui/dialogs.svelte';
import { toasts } from '../../ui/toasts.svelte';
import type { OpenProject } from '../open-project.svelte';
import { offerToFixPaths } from './fix-paths';

export async function importKettle(project: OpenProject, paths: readonly string[]): Promise<void> {
  const conversion = await toasts.during('Converting from Kettle…', convertInto(project, paths));
  const first =
    conversion.flows.find(({ from }) => paths.includes(from) && /\.kjb$/i.test(from)) ?? conversion.flows[0];
  const lacks = await findLacks(conversion.flows, catalogue);
  if (first) await project.tabs.open(first.path);
  await dialogs.open(import('./KettleReport.svelte'), { conversion, lacks });
  if (first) await offerToFixPaths(project);
}

async function convertInto(project: OpenProject, wanted: readonly string[]): Promise<Conversion> {
  const { files } = project;
  await project.saved();
  const conversion = await convertKettle(
    {
      paths: (await files.list()).map(({ path }) => path),
      read: (path) => files.read(path),
      existing: (type) => project.metadata.all(type),
    },
    wanted,
  );
  if (!(await files.info(PROJECT_CONFIG_FILE))) await addStarterFiles(files);
  for (const { path, bytes } of conversion.flows) await files.write(path, bytes);
  for (const [type, objects] of Object.entries(conversion.metadata)) {
    for (const object of objects) {
      const path = metadataPath(project, type, object.name);
      if (!(await files.info(path))) await writeJsonFile(files, path, undefined, object);
    }
  }
  await addVariables(project, conversion.variables);
  await Promise.all([project.listFiles(), project.readWorkspace()]);
  return conversion;
}

/** One that the project has already keeps its value, and is taken out of `variables`. */
async function addVariables(project: OpenProject, variables: Map<string, string>): Promise<void> {
  for (const name of Object.keys(project.workspace.variables)) variables.delete(name);
  if (variables.size === 0) return;
  const stored = await readJsonFile(project.files, PROJECT_CONFIG_FILE);
  const config = jsonObject(stored?.value.config);
  const added = [...variables].map(([name, value]) => ({ name, value, description: '' }));
  await writeJsonFile(project.files, PROJECT_CONFIG_FILE, stored, {
    ...stored?.value,
    config: { ...config, variables: [...jsonObjects(config.variables), ...added] },
  });
}
