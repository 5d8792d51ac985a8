// Metadata that acts on every run in Hop, and that must not be passed over in silence.
import type { Logger } from '../log';
import { RESOLVER_PREFIX, type VariableValues } from '../variables';
import type { MetadataStore } from './metadata';

const OBSERVERS = ['pipeline-log', 'workflow-log', 'pipeline-probe'];

export async function warnOfObservers(metadata: MetadataStore, log: Logger): Promise<void> {
  const warnOf = async (type: string): Promise<void> => {
    for (const { name, enabled } of await metadata.all(type)) {
      if (enabled) log.warn(`The ${type} '${name}' is enabled, but Sluice does not run its pipeline.`);
    }
  };
  await Promise.all(OBSERVERS.map(warnOf));
}

/** Variables by which `Variables.resolve` knows to refuse a resolver's expressions. */
export async function resolverMarks(metadata: MetadataStore): Promise<VariableValues> {
  return Object.fromEntries(
    (await metadata.names('variable-resolver')).map((name) => [RESOLVER_PREFIX + name, '']),
  );
}
