// Renaming a field in the open pipeline, as one step of undo.
import { findField, type Field } from '$lib/data/field';
import { schemasOf } from '$lib/look/declarations';
import { renameNode } from '$lib/model/flow/edit';
import type { Pipeline } from '$lib/model/flow/flow';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { hopsInto } from '../operations/reach';
import { askForText } from '../ui/ask';
import { dialogs } from '../ui/dialogs.svelte';
import { countOf } from '../ui/format';
import { toasts } from '../ui/toasts.svelte';
import { followRenames, renameAtOrigin, renamesBetween, type LayoutOf, type Renamed } from './rename';

/** A pipeline with a transform that could rename a field, before and after it does. */
interface Renamer {
  readonly before: Pipeline;
  readonly after: Pipeline;
  readonly origin: string;
}

function settledLayouts(editor: FlowEditor): LayoutOf {
  return async (pipeline) => {
    await editor.discoveries.settle(() => {
      const layout = editor.layoutOf(pipeline)!;
      for (const { name } of pipeline.nodes) layout.of(name);
    });
    return editor.layoutOf(pipeline)!;
  };
}

export async function askFieldName({ name }: Field, fields: readonly Field[]): Promise<string | undefined> {
  const others = fields.filter((field) => field.name !== name);
  const answer = await askForText({
    title: `Rename ${name}`,
    label: 'Name',
    value: name,
    action: 'Rename',
    help: 'Every transform that uses it follows.',
    check: (value) =>
      findField(others, value.trim()) >= 0 ? `There is a field called '${value.trim()}' already.` : undefined,
  });
  return answer?.trim() === name ? undefined : answer?.trim();
}

/** `addRenamer` is for a field whose name no setting gives, such as a query's. */
export async function renameField(
  editor: FlowEditor,
  transform: string,
  names: readonly [old: string, name: string],
  addRenamer: () => Promise<Renamer | undefined>,
): Promise<void> {
  const layoutOf = settledLayouts(editor);
  const direct = await renameAtOrigin(await layoutOf(editor.flow as Pipeline), transform, names, layoutOf);
  const added = direct ? undefined : await addRenamer();
  const renamed = added
    ? await followRenames(await layoutOf(added.before), added.after, added.origin, layoutOf)
    : direct;
  if (!renamed || !editor.edit(() => renamed.pipeline)) return;
  if (added) await editor.view?.reveal(added.origin);
  await report(editor, renamed);
}

/** Takes the outcome of a transform's form. Where that gave fields new names, what is downstream follows. */
export async function applyForm(
  editor: FlowEditor,
  old: string,
  edited: Pipeline,
  name: string,
): Promise<boolean> {
  const flow = editor.flow as Pipeline;
  const base = old === name ? flow : renameNode(flow, old, name, schemasOf('pipeline'));
  const [before, after] = [editor.layoutOf(base)!, editor.layoutOf(edited)!];
  const [was, is] = [before.of(name), after.of(name)];
  const incoming = hopsInto(after, name).flatMap((edge) => after.fieldsOn(edge));
  const has = (fields: readonly Field[], field: string): boolean => fields.some((one) => one.name === field);
  const renames = [...renamesBetween(was.output, is.output)];
  // Choosing another field, or another order, is no rename.
  const isRename = ([from, to]: [string, string]): boolean =>
    !has(is.output, from) && !has(was.output, to) && !(has(incoming, to) && has(incoming, from));
  if (was.problem || is.problem || renames.length === 0 || !renames.every(isRename))
    return editor.edit(() => edited);
  const layoutOf = settledLayouts(editor);
  const renamed = await followRenames(await layoutOf(base), edited, name, layoutOf);
  const isDone = editor.edit(() => renamed.pipeline);
  if (isDone) void report(editor, renamed);
  return isDone;
}

async function report(editor: FlowEditor, { followers, mentions }: Renamed): Promise<void> {
  const summary = `The new name is now used in ${countOf(followers.length, 'later transform')}.`;
  if (mentions.length > 0)
    await dialogs.open(import('./MentionsDialog.svelte'), { editor, summary, mentions });
  else if (followers.length > 0) toasts.info(summary);
}
