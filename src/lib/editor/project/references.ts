// When a file or folder moves, the settings that name it follow.
import { internalVariables } from '$lib/engine/internal-variables';
import { fileNameOf, stemOf } from '$lib/engine/paths';
import { Variables } from '$lib/engine/variables';
import { editFlow } from '$lib/model/flow/edit';
import { flowKindOf, type Flow } from '$lib/model/flow/flow';
import type { Schema, Settings } from '$lib/model/settings/setting';
import { mapTexts } from '$lib/model/settings/values';
import { isWithin, parentOf } from '$lib/storage/project-files';
import { fileSystemOf, PROJECT_HOME, projectPathOf } from '$lib/storage/runner';
import { inProjectHome, isBrowsable } from '../forms/file-choice';
import { kindOf } from '../metadata/kinds';
import { metadataAt } from '../metadata/paths';
import { editEveryNode, editJsonSettings, editProjectFlow } from './bulk-edits';
import type { OpenProject } from './open-project.svelte';

export interface Move {
  readonly from: string;
  readonly to: string;
}

export function movedPath(path: string, { from, to }: Move): string {
  return isWithin(path, from) ? to + path.slice(from.length) : path;
}

/** Call it after the move. Gives the paths of the files that it changed. */
export async function followMove(project: OpenProject, move: Move): Promise<string[]> {
  const changed: string[] = [];
  for (const { path, kind } of await project.files.list()) {
    if (kind === 'folder') continue;
    if (await (flowKindOf(path) ? followInFlow(project, path, move) : followInMetadata(project, path, move)))
      changed.push(path);
  }
  const environments = project.record.environments.map(({ name, files }) => ({
    name,
    files: files.map((file) => rewritten(project, file, move, [{}, {}])),
  }));
  await project.update({ environments });
  return changed;
}

async function followInFlow(project: OpenProject, path: string, move: Move): Promise<boolean> {
  let refersToIt = false;
  await editProjectFlow(project, path, (before) => {
    const oldPath = movedPath(path, { from: move.to, to: move.from });
    const [then, now] = [oldPath, path].map((place) => ownVariables(before, place));
    const after = editEveryNode(before, (schema, values) =>
      following(project, schema, values, move, [then, now]),
    );
    refersToIt = after !== before;
    const isRenamed = before.namedAfterFile && stemOf(oldPath) !== stemOf(path);
    return isRenamed ? editFlow(after, { name: stemOf(path) }) : after;
  });
  return refersToIt;
}

/** Those that the flow has by itself, were it at this path of the project. */
function ownVariables(flow: Flow, path: string): Record<string, string> {
  return {
    ...Object.fromEntries(flow.parameters.map(({ name, defaultValue }) => [name, defaultValue])),
    ...internalVariables(flow.kind, flow.name, `${PROJECT_HOME}/${path}`),
  };
}

async function followInMetadata(project: OpenProject, path: string, move: Move): Promise<boolean> {
  const schema = kindOf(metadataAt(project, path)?.type ?? '')?.settings;
  return (
    !!schema &&
    editJsonSettings(project, path, schema, (_, values) => following(project, schema, values, move, [{}, {}]))
  );
}

/** The variables of the file that holds the setting, before and after the move. */
type OwnVariables = readonly [Record<string, string>, Record<string, string>];

function following(
  project: OpenProject,
  schema: Schema,
  values: Settings,
  move: Move,
  own: OwnVariables,
): Settings {
  return mapTexts(schema, values, (written, setting) =>
    written && isBrowsable(setting) ? rewritten(project, written, move, own) : written,
  );
}

/** Keeps as much as it can of how the path was written. */
function rewritten(project: OpenProject, written: string, move: Move, [then, now]: OwnVariables): string {
  const locate = (path: string, own: Record<string, string>): string | undefined => {
    try {
      const resolved = new Variables({ ...own, ...project.workspace.variables }).resolve(path);
      // A path that starts with a variable of the run could be anywhere.
      return /^[$%]/.test(resolved)
        ? undefined
        : projectPathOf(fileSystemOf(project.record).resolve(resolved));
    } catch {
      return undefined;
    }
  };
  const old = locate(written, then);
  if (old === undefined) return written;
  const wanted = movedPath(old, move);
  const candidates = [
    written,
    written.replace(/[^/\\]*$/, () => fileNameOf(wanted)),
    written.replace(move.from, () => move.to),
    written.replace(
      /[/\\].*/,
      () => `/${relativeTo(locate('${Internal.Entry.Current.Folder}', now) ?? '', wanted)}`,
    ),
  ];
  return candidates.find((candidate) => locate(candidate, now) === wanted) ?? inProjectHome(wanted);
}

function relativeTo(folder: string, path: string): string {
  if (isWithin(path, folder)) return path.slice(folder ? folder.length + 1 : 0);
  return `../${relativeTo(parentOf(folder), path)}`;
}
