// When a file or folder moves, the settings that name it follow.
import { internalVariables } from '$lib/engine/flow-run';
import { fileNameOf, stemOf } from '$lib/engine/paths';
import { Variables } from '$lib/engine/variables';
import { catalogue, declarationOf } from '$lib/look/declarations';
import { editFlow, editNodeSettings } from '$lib/model/flow/edit';
import { flowKindOf, openFlow, saveFlow, type Flow } from '$lib/model/flow/flow';
import { jsonObject } from '$lib/model/json-document';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { readSettings } from '$lib/model/settings/read';
import { text, type Schema, type Settings } from '$lib/model/settings/setting';
import { mapTexts } from '$lib/model/settings/values';
import { isWithin, parentOf } from '$lib/storage/project-files';
import { fileSystemOf, PROJECT_HOME, projectPathOf } from '$lib/storage/runner';
import { inProjectHome, isBrowsable } from '../forms/file-choice';
import { readJsonFile, writeJsonFile } from '../metadata/json-file';
import { kindOf } from '../metadata/kinds';
import { metadataAt } from '../metadata/paths';
import type { OpenProject } from './open-project.svelte';

/** Where Hop's transforms and actions that call a file name it. It serves for those that Sluice does not know. */
const UNKNOWN_TYPE: Schema = { file: text('filename', { label: 'File', role: 'file' }) };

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
  const editor = project.tabs.editors.find((open) => open.path === path);
  const stored = (): Promise<Flow> =>
    project.files.read(path).then((bytes) => openFlow(flowKindOf(path)!, bytes));
  // A broken file has no settings to follow.
  const before = editor?.flow ?? (await stored().catch(() => undefined));
  if (!before) return false;
  await catalogue.loadFor(before);
  const oldPath = movedPath(path, { from: move.to, to: move.from });
  const defaults = Object.fromEntries(
    before.parameters.map(({ name, defaultValue }) => [name, defaultValue]),
  );
  const [then, now] = [oldPath, path].map((place) => ({
    ...defaults,
    ...internalVariables(before.kind, before.name, `${PROJECT_HOME}/${place}`),
  }));

  let after = before;
  for (const node of before.nodes) {
    const schema = declarationOf(before.kind, node)?.settings ?? UNKNOWN_TYPE;
    after = editNodeSettings(
      after,
      node.name,
      schema,
      following(project, schema, readSettings(schema, node.element), move, [then, now]),
    );
  }
  const refersToIt = after !== before;
  if (before.namedAfterFile && stemOf(oldPath) !== stemOf(path))
    after = editFlow(after, { name: stemOf(path) });
  if (editor) editor.edit(() => after);
  else if (after !== before) await project.files.write(path, saveFlow(after));
  return refersToIt;
}

async function followInMetadata(project: OpenProject, path: string, move: Move): Promise<boolean> {
  const schema = kindOf(metadataAt(project, path)?.type ?? '')?.settings;
  const stored = schema && (await readJsonFile(project.files, path).catch(() => undefined));
  if (!stored) return false;
  const value = writeJsonSettings(
    schema,
    stored.value,
    following(project, schema, readJsonSettings(schema, stored.value), move, [{}, {}]),
  );
  await writeJsonFile(project.files, path, stored, jsonObject(value));
  return value !== stored.value;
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
