// The first rows of a data file, read by the transform that would read it in a pipeline.
import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import { addNode } from '$lib/model/flow/edit';
import { newFlow, saveFlow } from '$lib/model/flow/flow';
import { fileSystemOf, runInBrowser } from '$lib/storage/runner';
import { inProjectHome } from '../forms/file-choice';
import type { OpenProject } from './open-project.svelte';

export const PREVIEW_ROWS = 10_000;
const NAME = 'File';

export async function previewTable(
  project: OpenProject,
  path: string,
  reader: TransformDeclaration,
): Promise<Batch> {
  const { guess, pathSetting } = reader.fromFile!;
  const settings = {
    ...(await guess(fileSystemOf(project.record), path)),
    [pathSetting]: inProjectHome(path),
  };
  const content = saveFlow(addNode(newFlow('pipeline', NAME), reader, { name: NAME }, settings));
  // The built-in run configuration, whatever the project has under that name.
  const workspace = { variables: project.workspace.variables, metadataFolders: [] };
  const breakpoints = [{ transform: NAME, rows: PREVIEW_ROWS }];
  let rows = Batch.fromRows([], []);
  const run = runInBrowser(
    project.record,
    workspace,
    { kind: 'pipeline', path, content, breakpoints },
    (events) => {
      for (const event of events) if (event.type === 'rows') rows = unpack(event.rows);
      if (rows.length > 0) run.stop();
    },
  );
  const { failure } = await run.finished;
  if (failure) throw new UserError(failure.message);
  return rows;
}
