import type { LogLevel } from '$lib/engine/log';
import { BUILT_IN, loadRunConfiguration } from '$lib/engine/project/run-configuration';
import { printNode } from '$lib/model/xml/tree';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import type { FlowEditor } from '../document/flow-editor.svelte';

/** What the run dialog asks. It is remembered for each file. */
export interface RunOptions {
  /** Empty for the project's default. */
  configuration: string;
  logLevel: LogLevel;
  clearLog: boolean;
  alwaysShow: boolean;
  parameters: Record<string, string>;
  variables: { name: string; value: string }[];
}

const DEFAULTS: RunOptions = {
  configuration: '',
  logLevel: 'Basic',
  clearLog: true,
  alwaysShow: true,
  parameters: {},
  variables: [],
};

export async function loadRunOptions({ project, path }: FlowEditor): Promise<RunOptions> {
  return { ...DEFAULTS, ...(await loadPreference<RunOptions>(project.id, `run options ${path}`)) };
}

export function saveRunOptions({ project, path }: FlowEditor, options: RunOptions): Promise<void> {
  return savePreference(project.id, `run options ${path}`, options);
}

/** The names to choose from, and `wanted` if it is among them or else the project's default. */
export async function runConfigurationsOf(
  { project: { metadata }, flow: { kind } }: FlowEditor,
  wanted: string,
): Promise<{ names: string[]; chosen: string }> {
  const usual = await loadRunConfiguration(metadata, kind, '').catch(() => ({ name: BUILT_IN }));
  const names = [...new Set([...(await metadata.names(`${kind}-run-configuration`)), usual.name, BUILT_IN])];
  return { names, chosen: names.includes(wanted) ? wanted : usual.name };
}

/** The variables, and the parameters that the file still declares. */
export function valuesOf(
  { flow }: FlowEditor,
  { variables, parameters }: RunOptions,
): Record<string, string> {
  const declared = Object.entries(parameters).filter(
    ([name, value]) => value !== '' && flow.parameters.some((parameter) => parameter.name === name),
  );
  const named = variables.filter(({ name }) => name !== '').map(({ name, value }) => [name, value]);
  return Object.fromEntries([...named, ...declared]);
}

/** The variables that the file names and that nothing sets before it starts. */
export function unsetVariables({ flow, variables }: FlowEditor): string[] {
  const used = flow.nodes.flatMap(({ element }) => [...printNode(element).matchAll(/\$\{([^${}<]+)\}/g)]);
  const names = new Set(used.map(([, name]) => name));
  return [...names].filter((name) => variables.get(name) === undefined && !name.startsWith('Internal.'));
}
