import { UserError } from '$lib/data/errors';
import { projectPathOf } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { OpenProject } from '../project/open-project.svelte';
import type { RunView } from './run-view.svelte';

/** Opens the file of a run that a workflow started, with that run's results, live while it lasts. */
export async function openChildRun(project: OpenProject, run: RunView): Promise<void> {
  const path = projectPathOf(run.path);
  if (!path) throw new UserError(`${run.path} is not in this project.`);
  const { results } = (await project.tabs.open(path)) as FlowEditor;
  if (!results.ownsActiveRun) results.show(run);
}
