// Finds the paths that only another machine has, and points them into the project.
import { parentOf } from '$lib/storage/project-files';
import { dialogs } from '../../ui/dialogs.svelte';
import { countOf } from '../../ui/format';
import { toasts } from '../../ui/toasts.svelte';
import type { OpenProject } from '../open-project.svelte';
import { editPaths } from './path-uses';
import { fixedPath, proposePaths, type PathUse, type StrayPath } from './proposals';

export async function fixPaths(project: OpenProject): Promise<void> {
  const strays = await toasts.during('Looking at the paths…', findStrays(project));
  if (strays.length > 0) await askAndFix(project, strays);
  else toasts.info('No path points outside the project.');
}

/** For a project that has just arrived. It interrupts only where it has something to propose. */
export async function offerToFixPaths(project: OpenProject): Promise<void> {
  const strays = await findStrays(project);
  if (project.isClosed || strays.length === 0) return;
  if (strays.some(({ candidates }) => candidates.length > 0) && !dialogs.areOpen)
    await askAndFix(project, strays);
  else
    toasts.info(
      `Found ${countOf(strays.length, 'path')} from another machine. See Fix paths in the project menu.`,
    );
}

async function findStrays(project: OpenProject): Promise<StrayPath[]> {
  const uses: PathUse[] = [];
  await project.saved();
  await editPaths(project, (use) => {
    uses.push(use);
    return use.written;
  });
  return proposePaths(uses, await project.files.list(), project.record.name);
}

/** Gives the path in the project for each path as written. */
function askForTargets(
  project: OpenProject,
  strays: readonly StrayPath[],
): Promise<Map<string, string> | undefined> {
  const present = new Set(project.entries.map(({ path }) => path));
  return dialogs.open(import('./FixPathsDialog.svelte'), { strays, present });
}

async function askAndFix(project: OpenProject, strays: readonly StrayPath[]): Promise<void> {
  const chosen = await askForTargets(project, strays);
  if (!chosen) return;
  for (const { written, uses } of strays) {
    const folder = uses.some(({ role }) => role === 'output-file') && parentOf(chosen.get(written) ?? '');
    if (folder && !/[$%#]/.test(folder)) await project.files.makeFolder(folder);
  }
  await editPaths(project, ({ written }) =>
    chosen.has(written) ? fixedPath(written, chosen.get(written)!) : written,
  );
  await project.saved();
  await project.readWorkspace();
  toasts.info(`Fixed ${countOf(chosen.size, 'path')}.`);
}
