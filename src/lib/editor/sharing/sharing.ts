// Making a link to the open pipeline, and opening one.
import { Batch } from '$lib/data/batch';
import { stemOf } from '$lib/engine/paths';
import { findNode, saveFlow, type Pipeline } from '$lib/model/flow/flow';
import { addStarterFiles, buildProject } from '$lib/storage/projects';
import { FlowEditor } from '../document/flow-editor.svelte';
import { keepPin } from '../live/pinning';
import { sampler, samplingOf } from '../live/sampling';
import { hopsInto } from '../operations/reach';
import { workbench } from '../shell/workbench.svelte';
import { toasts } from '../ui/toasts.svelte';
import { fragmentOf, readFragment } from './link';
import { markAsReceived } from './received';
import { namesSecret, withoutSecrets } from './secrets';

export const SHARED_ROWS = 50;

export interface Link {
  readonly url: string;
  readonly secretsRemoved: number;
  /** The sources whose rows were wanted, and could not be had. */
  readonly lacking: readonly string[];
}

export async function linkTo(editor: FlowEditor, hasSample: boolean): Promise<Link> {
  const layout = editor.layout!;
  const { flow: pipeline, removed } = withoutSecrets(editor.flow as Pipeline);
  const sources = pipeline.nodes
    .map(({ name }) => name)
    .filter((name) => hasSample && (editor.pins.has(name) || hopsInto(layout, name).length === 0));
  const samples = new Map<string, Batch>();
  for (const name of sources) {
    const sample = (await sampler.sample(name, await samplingOf(editor, layout)))?.get(name);
    if (sample?.output.length && !sample.failure)
      samples.set(name, withoutSecretColumns(sample.output.slice(0, SHARED_ROWS)));
  }
  return {
    url: location.origin + location.pathname + fragmentOf({ name: stemOf(editor.title), pipeline, samples }),
    secretsRemoved: removed,
    lacking: sources.filter((name) => !samples.has(name)),
  };
}

function withoutSecretColumns({ lenient: rows }: Batch): Batch {
  const isSecret = rows.fields.map(({ name }) => namesSecret(name));
  return Batch.fromRows(
    rows.fields,
    rows.rows().map((row) => row.map((value, at) => (isSecret[at] ? null : value))),
  );
}

/** Its sample arrives as pins, so that the rows show though the files are not here. */
export async function openLink(fragment: string): Promise<void> {
  const { name, pipeline, samples } = readFragment(fragment);
  const stem =
    name
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .trim()
      .slice(0, 80) || 'pipeline';
  const path = `${stem}.hpl`;
  const record = await buildProject(`Shared ${stem}`, async (files) => {
    await addStarterFiles(files);
    await files.write(path, saveFlow(pipeline));
    await markAsReceived(files.projectId);
  });
  const editor = await (await workbench.switchTo(record)).tabs.open(path);
  if (!(editor instanceof FlowEditor)) return;
  for (const [transform, rows] of samples)
    if (findNode(pipeline, transform)?.name === transform) await keepPin(editor, transform, rows, true);
  toasts.info('The link is open as a new project. Nothing has run.');
}
