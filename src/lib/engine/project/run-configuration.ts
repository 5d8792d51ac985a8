import { UserError } from '$lib/data/errors';
import type { FlowKind } from '$lib/model/flow/flow';
import { jsonObject, jsonText, type JsonObject } from '$lib/model/json-document';
import type { VariableValues } from '../variables';
import type { MetadataStore } from './metadata';
import { variableList } from './project';

/** Each text may hold variables. */
export interface RemoteSettings {
  readonly server: string;
  /** The one to use on the server. */
  readonly runConfiguration: string;
  readonly exportsResources: boolean;
  readonly pollDelay: string;
  readonly pollInterval: string;
  /** Data in the source folder here is in the target folder there. */
  readonly sourceFolder: string;
  readonly targetFolder: string;
}

export interface RunConfiguration {
  readonly name: string;
  readonly singleThread: boolean;
  readonly safeMode: boolean;
  readonly isTransactional: boolean;
  readonly rowSetSize: string;
  readonly variables: VariableValues;
  readonly remote?: RemoteSettings;
}

export const BUILT_IN = 'local';
const ENGINES = ['Local', 'LocalSingle', 'Remote'];

/** The empty name asks for the default one. `local` exists even where no file defines it. */
export async function loadRunConfiguration(
  metadata: MetadataStore,
  kind: FlowKind,
  wanted: string,
): Promise<RunConfiguration> {
  const type = `${kind}-run-configuration`;
  const found = wanted ? await metadata.load(type, wanted) : await usualOf(metadata, type);
  const name = wanted || jsonText(found?.name) || BUILT_IN;
  const stored: JsonObject | undefined = found ?? (name === BUILT_IN ? {} : undefined);
  if (!stored) {
    const known = new Set([BUILT_IN, ...(await metadata.names(type))]);
    throw new UserError(
      `There is no ${kind} run configuration called '${name}'. There are: ${[...known].join(', ')}.`,
    );
  }
  const [engine, options] = Object.entries(jsonObject(stored.engineRunConfiguration))[0] ?? ['Local', {}];
  if (!ENGINES.includes(engine)) {
    throw new UserError(`The run configuration '${name}' uses the ${engine} engine, which is not supported.`);
  }
  return {
    name,
    singleThread: engine === 'LocalSingle',
    safeMode: jsonObject(options).safe_mode === true,
    isTransactional: jsonObject(options).transactional === true,
    rowSetSize: jsonText(jsonObject(options).rowset_size),
    variables: variableList(stored.configurationVariables),
    remote: engine === 'Remote' ? remoteSettings(jsonObject(options)) : undefined,
  };
}

function remoteSettings(options: JsonObject): RemoteSettings {
  return {
    server: jsonText(options.hop_server),
    runConfiguration: jsonText(options.run_config),
    exportsResources: options.export_resources === true,
    pollDelay: jsonText(options.server_poll_delay),
    pollInterval: jsonText(options.server_poll_interval),
    sourceFolder: jsonText(options.resources_source_folder),
    targetFolder: jsonText(options.resources_target_folder),
  };
}

// A broken file stops the run, since it may be the one that is marked as the default.
async function usualOf(metadata: MetadataStore, type: string): Promise<JsonObject | undefined> {
  const all = await metadata.all(type);
  return (
    all.find(({ defaultSelection }) => defaultSelection === true) ?? all.find(({ name }) => name === BUILT_IN)
  );
}
