// Samples of the open pipeline, run in the browser.
import type { Batch } from '$lib/data/batch';
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import { saveFlow } from '$lib/model/flow/flow';
import { runInBrowser } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { runPathOf } from '../run/launch';
import { loadRunOptions, valuesOf } from '../run/run-options';
import { rowsOfPin } from './pinning';
import { rowsOn, Sampler, type GivenRows, type Sampling } from './sampler';

/** No file can have a colon in its name. */
const CONFIGURATION = 'live: sample';

/** One is enough, as one pipeline is on the screen, and so their memory does not add up. */
export const sampler = new Sampler();
const numbers = new WeakMap<object, number>();
let lastNumber = 0;

export async function rowsOnHop(
  editor: FlowEditor,
  layout: PipelineLayout,
  hop: Edge,
  signal: AbortSignal,
): Promise<Batch | undefined> {
  if (editor.mustNotSample) return undefined;
  const samples = await sampler
    .sample(hop.from, { ...(await samplingOf(editor, layout)), signal })
    .catch(() => undefined);
  const sample = samples?.get(hop.from);
  return sample && !sample.failure ? rowsOn(sample, hop) : undefined;
}

/** `unpinned` runs though it has a pin. */
export async function samplingOf(
  editor: FlowEditor,
  layout: PipelineLayout,
  unpinned?: string,
): Promise<Sampling> {
  const outside = outsideOf(editor);
  const { project } = editor;
  const options = await loadRunOptions(editor);
  const parameters = valuesOf(editor, options);
  const chosen = await loadRunConfiguration(project.metadata, 'pipeline', options.configuration).catch(
    () => undefined,
  );
  const configuration = {
    name: CONFIGURATION,
    engineRunConfiguration: { LocalSingle: {} },
    configurationVariables: Object.entries(chosen?.variables ?? {}).map(([name, value]) => ({
      name,
      value,
    })),
  };
  const local = editor.mayUseDatabases
    ? await (await import('../databases/reaching/run-route')).localWorkspace(editor)
    : project.workspace;
  const workspace = {
    ...local,
    metadata: { ...local.metadata, 'pipeline-run-configuration': [configuration] },
  };
  const pins = [...editor.pins].filter(([name]) => name !== unpinned);
  const request = {
    kind: 'pipeline',
    path: runPathOf(editor),
    runConfiguration: CONFIGURATION,
    parameters,
    logLevel: 'Nothing',
  } as const;
  return {
    layout,
    given: new Map(
      pins.map(([name, pin]): [string, GivenRows] => [name, { ...pin, rows: () => rowsOfPin(editor, pin) }]),
    ),
    stamp: JSON.stringify([outside, parameters, configuration]),
    start: (own, onEvents) =>
      runInBrowser(
        project.record,
        workspace,
        { ...request, ...own, content: saveFlow(layout.pipeline) },
        onEvents,
      ),
  };
}

/** Differs whenever something outside the pipeline's transforms does. */
export function outsideOf(editor: FlowEditor): string {
  const { project, flow, path: own } = editor;
  const databases = editor.mayUseDatabases ? project.databases.state : project;
  if (!numbers.has(databases)) numbers.set(databases, ++lastNumber);
  const files = project.entries.filter(({ path, kind }) => kind === 'file' && path !== own);
  return JSON.stringify([
    project.id,
    runPathOf(editor),
    numbers.get(databases),
    project.workspace.variables,
    flow.parameters,
    files.map(({ path, size, modified }) => [path, size, modified]),
  ]);
}
