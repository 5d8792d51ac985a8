import { isWriter } from '$lib/engine/plugin/writers';
import { emptyCondition, type Condition } from '$lib/data/condition';
import { runningTransforms } from '$lib/engine/pipeline/check';
import type { RunRequest } from '$lib/engine/run-types';
import { catalogue } from '$lib/look/declarations';
import type { Pipeline } from '$lib/model/flow/flow';
import type { FlowEditor } from '../document/flow-editor.svelte';

export type PreviewMode = 'preview' | 'debug';

/** What the preview and debug dialog asks. */
export interface PreviewChoice {
  transforms: string[];
  rows: number;
  /** By transform: the conditions built so far, and whether each is in force. */
  pauses: Record<string, { isOn: boolean; condition: Condition }>;
  skipsWriters: boolean;
  /** Empty for the project's default. */
  configuration: string;
}

/** The selected transforms, or else those of the last time, or else the pipeline's end. */
export function initialChoice(
  { flow, graph, results }: FlowEditor,
  mode: PreviewMode,
  configuration: string,
): PreviewChoice {
  const last = results.lastPreview;
  const names = runningTransforms(flow as Pipeline).map(({ name }) => name);
  const ends = names.filter((name) => !flow.hops.some(({ from, enabled }) => enabled && from === name));
  const candidates = [graph.selectedNames, last?.transforms ?? [], ends.slice(-1)];
  const pauseOf = (name: string) => ({
    isOn: mode === 'debug',
    condition: last?.pauses[name]?.condition ?? emptyCondition(),
  });
  return {
    transforms:
      candidates.map((some) => names.filter((name) => some.includes(name))).find(({ length }) => length) ??
      [],
    rows: last?.rows ?? 1000,
    pauses: Object.fromEntries(names.map((name) => [name, pauseOf(name)])),
    skipsWriters: last?.skipsWriters ?? true,
    configuration: last?.configuration ?? configuration,
  };
}

/** The transforms that would change something outside the pipeline. */
export function writersOf(pipeline: Pipeline): string[] {
  return runningTransforms(pipeline)
    .filter((node) => isWriter(catalogue, node))
    .map(({ name }) => name);
}

export function previewRequest({
  transforms,
  rows,
  pauses,
  skipsWriters,
  configuration,
}: PreviewChoice): Pick<RunRequest, 'breakpoints' | 'skipsWriters' | 'runConfiguration'> {
  return {
    runConfiguration: configuration,
    breakpoints: transforms.map((transform) => {
      const { isOn, condition } = pauses[transform];
      return { transform, rows, condition: isOn ? condition : undefined };
    }),
    skipsWriters,
  };
}
