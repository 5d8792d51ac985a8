// The metadata that travels with a run.
import { UserError } from '$lib/data/errors';
import { MetadataStore } from '$lib/engine/project/metadata';
import { BUILT_IN, loadRunConfiguration } from '$lib/engine/project/run-configuration';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { jsonObject, jsonText, type JsonObject } from '$lib/model/json-document';
import type { MetadataObjects } from '../messages/submission';

/** These describe this machine, and the server has its own. */
export const LOCAL_VARIABLES = /^(Internal\.|HOP_(CONFIG|METADATA|AUDIT)_FOLDER$)/;

const RUN_CONFIGURATIONS = ['pipeline-run-configuration', 'workflow-run-configuration'];
/** Every Hop Server knows these. A type whose plug-in it lacks derails its reading of the rest. */
const HOP_CORE_TYPES = [
  ...RUN_CONFIGURATIONS,
  'rdbms',
  'server',
  'partition',
  'execution-info-location',
  'execution-data-profile',
  'variable-resolver',
  'pipeline-log',
  'workflow-log',
  'pipeline-probe',
];

/**
 * The property that marks an override which never travels. With `stored` a server gets the object that the project's
 * files hold under that name, and with `nothing` it gets none.
 */
export const SENT_INSTEAD = 'sluiceSendsInstead';

export async function collectMetadata({ runtime: { metadata, host } }: RemoteJob): Promise<MetadataObjects> {
  const inFiles = new MetadataStore(host.files, metadata.folders);
  const all: Record<string, JsonObject[]> = {};
  for (const type of await metadata.types()) {
    all[type] = [];
    for (const object of await metadata.all(type)) {
      const name = jsonText(object.name);
      const stored = object[SENT_INSTEAD] === 'stored' && (await inFiles.load(type, name));
      if (stored) all[type].push({ ...stored, name });
      else if (!object[SENT_INSTEAD]) all[type].push(object);
    }
  }
  for (const type of RUN_CONFIGURATIONS) {
    const stored = (all[type] ?? []).map(notDefaultIfRemote);
    const builtIn = { name: BUILT_IN, engineRunConfiguration: { Local: {} } };
    all[type] = stored.some(({ name }) => name === BUILT_IN) ? stored : [...stored, builtIn];
  }
  return all;
}

// Otherwise an action that names no run configuration would submit to the server from the server.
function notDefaultIfRemote(configuration: JsonObject): JsonObject {
  return jsonObject(configuration.engineRunConfiguration).Remote
    ? { ...configuration, defaultSelection: false }
    : configuration;
}

/** Of the plug-ins' types, only the objects whose names occur in `texts`. */
export function metadataForHop(all: MetadataObjects, texts: readonly string[]): MetadataObjects {
  const isNamed = ({ name }: JsonObject): boolean => texts.some((text) => text.includes(jsonText(name)));
  const core = Object.entries(all).filter(([type]) => HOP_CORE_TYPES.includes(type));
  const others = Object.entries(all)
    .filter(([type]) => !HOP_CORE_TYPES.includes(type))
    .map(([type, objects]) => [type, objects.filter(isNamed)] as const);
  return Object.fromEntries([...core, ...others].filter(([, objects]) => objects.length > 0));
}

/** The run configuration for the server. It may be a remote one in turn, as long as the chain ends. */
export async function configurationOnServer({
  runtime,
  launch,
  settings,
  variables,
  configurationName,
}: RemoteJob): Promise<string> {
  const chain = [configurationName];
  for (let remote: typeof settings | undefined = settings; remote;) {
    const name: string = variables.resolve(remote.runConfiguration) || BUILT_IN;
    if (chain.includes(name))
      throw new UserError(
        `The run configurations ${[...chain, name].join(' → ')} hand the run round for ever. Name a local one for the server.`,
      );
    chain.push(name);
    // One that the project lacks may be the server's own.
    remote = (await loadRunConfiguration(runtime.metadata, launch.flow.kind, name).catch(() => undefined))
      ?.remote;
  }
  return chain[1];
}
