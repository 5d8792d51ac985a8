// All the rows of one transform, from a run that the user asked for.
import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import type { RunRequest } from '$lib/engine/run-types';
import { removeNodes } from '$lib/model/flow/edit';
import { saveFlow } from '$lib/model/flow/flow';
import { runInBrowser } from '$lib/storage/runner';
import { routeRun } from '../databases/reaching/run-route';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { runPathOf } from '../run/launch';
import { loadRunOptions, valuesOf } from '../run/run-options';

export const MOST_FETCHED_MB = 100;

/** Undefined where the user backs out. A stop keeps the rows so far. */
export async function fetchRows(
  editor: FlowEditor,
  transform: string,
  { substitutes = {}, skipsWriters }: Pick<RunRequest, 'substitutes' | 'skipsWriters'>,
): Promise<{ rows: Batch; isPartial: boolean } | undefined> {
  const { project, flow, live } = editor;
  if (live.fetching) throw new UserError(`The rows of '${live.fetching.transform}' are still being fetched.`);
  await project.saved();
  const options = await loadRunOptions(editor);
  const wish = {
    runConfiguration: options.configuration,
    parameters: valuesOf(editor, options),
    skipsWriters,
  };
  const routed = await routeRun(
    editor,
    removeNodes(flow, Object.keys(substitutes), () => undefined),
    wish,
  );
  if (!routed) return undefined;
  const request: RunRequest = {
    ...wish,
    kind: 'pipeline',
    path: runPathOf(editor),
    content: saveFlow(flow),
    runConfiguration: routed.runConfiguration ?? wish.runConfiguration,
    logLevel: 'Error',
    substitutes,
    wholeSamples: [transform],
  };
  const batches: Batch[] = [];
  let [rows, bytes] = [0, 0];
  const control = runInBrowser(project.record, routed.workspace, request, (events) => {
    for (const event of events) {
      if (event.type !== 'rows' || event.run !== 0 || event.transform !== transform) continue;
      const batch = unpack(event.rows);
      if ((bytes += batch.byteSize) > MOST_FETCHED_MB * 1e6) return control.stop();
      batches.push(batch);
      rows += batch.length;
    }
    live.fetching = { transform, rows, stop: control.stop };
  });
  live.fetching = { transform, rows, stop: control.stop };
  const { status, failure } = await control.finished;
  live.fetching = undefined;
  if (failure) throw new UserError(failure.message);
  const isPartial = status !== 'Finished' || bytes > MOST_FETCHED_MB * 1e6;
  if (isPartial && rows === 0) return undefined;
  return {
    rows: Batch.concat(batches[0]?.fields ?? editor.layout!.of(transform).output, batches),
    isPartial,
  };
}
