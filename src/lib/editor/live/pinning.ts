// Keeping a transform's rows, and running from them.
import type { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { pack, unpack, type PackedBatch } from '$lib/data/packing';
import { stemOf } from '$lib/engine/paths';
import { isWriter } from '$lib/engine/plugin/writers';
import type { Substitute } from '$lib/engine/run-types';
import { catalogue } from '$lib/look/declarations';
import { findNode } from '$lib/model/flow/flow';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import { fileSystemOf, projectPathOf } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { ensureNamed } from '../document/naming';
import { textsByLine } from '../fields/field-texts';
import { leavingOnly, needsOf, withDownstream, withUpstream } from '../operations/reach';
import { start } from '../run/launch';
import { loadRunOptions } from '../run/run-options';
import { askToConfirm } from '../ui/ask';
import { countOf } from '../ui/format';
import { toasts } from '../ui/toasts.svelte';
import { rowsKeyOf, type Pin } from './pins.svelte';
import { digestOf, setupOf } from './signature';
import { fetchRows } from './whole-rows';

const loaded = new WeakMap<Pin, Batch>();

export async function rowsOfPin({ project }: FlowEditor, pin: Pin): Promise<Batch> {
  if (loaded.has(pin)) return loaded.get(pin)!;
  const packed = await loadPreference<PackedBatch>(project.id, rowsKeyOf(pin));
  if (!packed)
    throw new UserError(`The pinned rows of '${pin.transform}' are gone. Unpin it, or pin it again.`);
  return loaded.set(pin, unpack(packed)).get(pin)!;
}

export async function pinRows(editor: FlowEditor, transform: string): Promise<void> {
  if (!(await ensureNamed(editor))) return;
  const { layout } = editor;
  const node = findNode(layout!.pipeline, transform)!;
  if (layout!.portsOf(node, 'target').length > 0)
    throw new UserError(`'${transform}' sends its rows several ways. Pin a transform after it.`);
  const isPinned = (name: string): boolean => name !== transform && editor.pins.has(name);
  const running = withUpstream(layout!, [transform], isPinned);
  const runsItself = isWriter(catalogue, node);
  const question = {
    title: `Run ${transform}?`,
    message: 'To have its rows it must run, and it may change something outside the pipeline.',
    action: 'Run and pin',
  };
  if (runsItself && !(await askToConfirm(question))) return;
  const signature = signatureOf(editor, transform);
  const writers = running.filter(
    (name) => name !== transform && isWriter(catalogue, findNode(editor.flow, name)!),
  );
  const substitutes = {
    ...Object.fromEntries((runsItself ? writers : []).map((name) => [name, 'bypass'] as const)),
    ...(await pinnedSubstitutes(editor, running, isPinned)),
  };
  const fetched = await fetchRows(editor, transform, { substitutes, skipsWriters: !runsItself });
  if (!fetched) return;
  const { rows } = fetched;
  const isPartial =
    fetched.isPartial || running.some((name) => isPinned(name) && editor.pins.get(name)!.isPartial);
  await keepPin(editor, transform, rows, isPartial, signature);
  toasts.info(`Pinned ${isPartial ? 'the first ' : ''}${countOf(rows.length, 'row')} of '${transform}'.`);
}

export async function keepPin(
  editor: FlowEditor,
  transform: string,
  rows: Batch,
  isPartial: boolean,
  signature = signatureOf(editor, transform),
): Promise<void> {
  const { project, path } = editor;
  const id = crypto.randomUUID();
  await savePreference(project.id, rowsKeyOf({ id }), pack(rows));
  await project.pins.add({
    id,
    path: path!,
    transform,
    rows: rows.length,
    time: Date.now(),
    isPartial,
    signature,
  });
}

/** Runs only `running`, with the pinned among them giving their rows. */
export async function pinnedSubstitutes(
  editor: FlowEditor,
  running: readonly string[],
  isPinned = (name: string): boolean => editor.pins.has(name),
): Promise<Record<string, Substitute>> {
  const given = running
    .filter(isPinned)
    .map(async (name) => [name, pack(await rowsOfPin(editor, editor.pins.get(name)!))]);
  return { ...leavingOnly(editor.layout!, running), ...Object.fromEntries(await Promise.all(given)) };
}

/** A true run of all that follows a pin. */
export async function runFromPin(editor: FlowEditor, transform: string): Promise<void> {
  const later = withDownstream(editor.layout!, transform);
  const isPinned = (name: string): boolean =>
    editor.pins.has(name) && (name === transform || !later.has(name));
  const running = withUpstream(editor.layout!, later, isPinned);
  const session = await start(editor, await loadRunOptions(editor), {
    substitutes: await pinnedSubstitutes(editor, running, isPinned),
  });
  const line = { time: Date.now(), level: 'Minimal', subject: stemOf(editor.path!), runs: [0] } as const;
  session?.log.append(
    running
      .filter(isPinned)
      .map((name) => ({ ...line, message: `'${name}' does not run. Its pinned rows stand in for it.` })),
  );
}

export function stalePinsOf(editor: FlowEditor): Set<string> {
  const isStale = ({ transform, signature }: Pin): boolean => signatureOf(editor, transform) !== signature;
  return new Set([...editor.pins.values()].filter(isStale).map(({ transform }) => transform));
}

/** Of the settings, variables, files and pins that a transform's rows come from. */
function signatureOf(editor: FlowEditor, transform: string): string {
  const layout = editor.layout!;
  const isPinned = (name: string): boolean => name !== transform && editor.pins.has(name);
  const signatures = new Map<string, unknown>();
  for (const name of withUpstream(layout, [transform], isPinned)) {
    const before = needsOf(layout, name).map((need) => signatures.get(need));
    const own = isPinned(name)
      ? editor.pins.get(name)!.id
      : [setupOf(layout, name), before, outsideOf(editor, name)];
    signatures.set(name, digestOf(own));
  }
  return signatures.get(transform) as string;
}

function outsideOf({ layout, project, variables, path: own }: FlowEditor, name: string): unknown {
  const node = findNode(layout!.pipeline, name)!;
  const files = fileSystemOf(project.record);
  return textsByLine(layout!.declarationOf(node)?.settings ?? {}, layout!.settingsOf(node))
    .flat()
    .map(({ text: written, setting: { role = '', of } }) => {
      const text = variables.expand(written);
      const isPlace =
        ['file', 'folder', 'path'].includes(role) && !/^\w{2,}:/.test(text.replace(/^file:/, ''));
      const place = isPlace ? projectPathOf(files.resolve(text)) : undefined;
      const isNamed = (path: string): boolean =>
        role === 'metadata'
          ? path.endsWith(`/${of}/${text}.json`)
          : place !== undefined && path !== own && (place === '' || `${path}/`.startsWith(`${place}/`));
      const named = project.entries.filter(({ path, kind }) => kind === 'file' && isNamed(path));
      return [text, named.map(({ path, size, modified }) => [path, size, modified])];
    });
}
