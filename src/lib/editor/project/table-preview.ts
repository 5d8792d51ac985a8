// The first rows of a data file, read in a worker by the transform that would read it in a pipeline.
import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import type { Workspace } from '$lib/engine/project/project';
import { newFlow, saveFlow } from '$lib/model/flow/flow';
import { initialSettings, textsWithRole } from '$lib/model/settings/values';
import { runInBrowser } from '$lib/storage/runner';
import { addingReader, guessReader, type Reader } from '../operations/readers';
import type { OpenProject } from './open-project.svelte';

export const PREVIEW_ROWS = 10_000;
const NAME = 'File';

export interface FirstRows {
  /** Where it failed, those before the failure. */
  readonly rows?: Batch;
  readonly problem?: string;
}

export async function previewTable(project: OpenProject, path: string, type: string): Promise<Batch> {
  const { rows, problem } = await readFirstRows(
    project,
    await guessReader(project, path, type),
    PREVIEW_ROWS,
  );
  if (problem) throw new UserError(problem);
  return rows ?? Batch.fromRows([], []);
}

export async function readFirstRows(
  project: OpenProject,
  { declaration, settings }: Reader,
  count: number,
  signal?: AbortSignal,
): Promise<FirstRows> {
  const addReader = await addingReader({ declaration, settings }, NAME, { x: 0, y: 0 });
  const content = saveFlow(addReader(newFlow('pipeline', NAME)));
  const workspace = await workspaceFor(project, { declaration, settings });
  if (signal?.aborted) return {};
  const breakpoints = [{ transform: NAME, rows: count }];
  const parts: Batch[] = [];
  let isFull = false;
  const run = runInBrowser(
    project.record,
    workspace,
    { kind: 'pipeline', path: `${NAME}.hpl`, content, breakpoints, sampleRows: count },
    (events) => {
      for (const event of events) {
        if (event.type !== 'rows' || event.transform !== NAME) continue;
        if (event.purpose === 'sample') parts.push(unpack(event.rows));
        else isFull = true;
      }
      if (isFull) run.stop();
    },
  );
  signal?.addEventListener('abort', run.stop);
  const { failure } = await run.finished;
  return {
    rows: parts.length > 0 ? Batch.concat(parts[0].fields, parts) : undefined,
    // The pipeline and its transform are not the user's, so their names would only confuse.
    problem: failure?.message.replace(/^Transform '.*?' in .*?\.hpl[,:] (.)/, (_, first: string) =>
      first.toUpperCase(),
    ),
  };
}

/** Only the metadata that the settings name: the rest may run pipelines, or choose a server. */
async function workspaceFor(project: OpenProject, { declaration, settings }: Reader): Promise<Workspace> {
  const all = { ...initialSettings(declaration.settings), ...settings };
  const types = textsWithRole(declaration.settings, all, 'metadata').flatMap(({ text, setting }) =>
    text && setting.of ? [setting.of] : [],
  );
  const lists = await Promise.all(types.map(async (type) => [type, await project.metadata.all(type)]));
  return { variables: project.workspace.variables, metadataFolders: [], metadata: Object.fromEntries(lists) };
}
