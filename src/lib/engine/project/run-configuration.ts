import { UserError } from '$lib/data/errors';
import type { FlowKind } from '$lib/model/flow/flow';
import { jsonObject, jsonText, type JsonObject } from '$lib/model/json-document';
import type { VariableValues } from '../variables';
import type { MetadataStore } from './metadata';
import { variableList } from './project';

export interface RunConfiguration {
  readonly name: string;
  readonly singleThread: boolean;
  readonly safeMode: boolean;
  readonly rowSetSize: string;
  readonly variables: VariableValues;
}

const BUILT_IN = 'local';
const ENGINES = ['Local', 'LocalSingle'];

/** The empty name asks for the default one. `local` exists even where no file defines it. */
export async function loadRunConfiguration(
  metadata: MetadataStore,
  kind: FlowKind,
  wanted: string,
): Promise<RunConfiguration> {
  const type = `${kind}-run-configuration`;
  const found = wanted ? await metadata.load(type, wanted) : usualOf(await metadata.all(type));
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
    rowSetSize: jsonText(jsonObject(options).rowset_size),
    variables: variableList(stored.configurationVariables),
  };
}

function usualOf(all: readonly JsonObject[]): JsonObject | undefined {
  return (
    all.find(({ defaultSelection }) => defaultSelection === true) ?? all.find(({ name }) => name === BUILT_IN)
  );
}
