// Starting runs, previews and debugging.
import { stemOf } from '$lib/engine/paths';
import type { RunRequest } from '$lib/engine/run-types';
import { findNode, FLOW_FORMATS, saveFlow } from '$lib/model/flow/flow';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { ensureNamed } from '../document/naming';
import { keepRun } from '../history/keeping';
import { nodeId } from '../operations/items';
import { lacksServer } from '../remote/needs-server';
import { loadTicket, saveTicket } from '../remote/tickets';
import { makeUnitTest } from '../testing/commands';
import { dialogs } from '../ui/dialogs.svelte';
import { toasts } from '../ui/toasts.svelte';
import { previewRequest, type PreviewMode } from './preview-choice';
import { loadRunOptions, saveRunOptions, valuesOf, type RunOptions } from './run-options';
import type { RunSession } from './run-session.svelte';

const SAMPLE_ROWS = 1000;

export function canStart({ results, flow }: FlowEditor): boolean {
  return !results.run?.isActive && flow.nodes.length > 0;
}

export async function runFlow(editor: FlowEditor): Promise<void> {
  if (!(await ensureNamed(editor))) return;
  const { alwaysShow, configuration } = await loadRunOptions(editor);
  await (alwaysShow || (await lacksServer(editor, configuration))
    ? runWithOptions(editor)
    : runAtOnce(editor));
}

export async function runWithOptions(editor: FlowEditor, startAction?: string): Promise<void> {
  if (!(await ensureNamed(editor))) return;
  const stored = await loadRunOptions(editor);
  const options = await dialogs.open(import('./RunDialog.svelte'), { editor, stored, startAction });
  if (options) await Promise.all([saveRunOptions(editor, options), start(editor, options, { startAction })]);
}

export async function runAtOnce(editor: FlowEditor): Promise<void> {
  await start(editor, await loadRunOptions(editor));
}

/** Picks up the remote run that was going on when the file was last open. */
export async function followEarlierRun(editor: FlowEditor): Promise<void> {
  const ticket = editor.results.run ? undefined : await loadTicket(editor);
  if (ticket)
    await start(editor, await loadRunOptions(editor), { ticket, runConfiguration: ticket.runConfiguration });
}

export async function startPreview(editor: FlowEditor, mode: PreviewMode): Promise<void> {
  const options = await loadRunOptions(editor);
  const choice = await dialogs.open(import('./PreviewDialog.svelte'), {
    editor,
    mode,
    configuration: options.configuration,
  });
  if (!choice) return;
  editor.results.lastPreview = choice;
  const session = await start(editor, options, previewRequest(choice));
  if (!session) return;
  session.onBreak = () => void showPausedRows(editor, session);
  const { status } = await session.finished;
  const hadCondition = session.request.breakpoints?.some(({ condition }) => condition);
  if (status === 'Finished' && session.lots.size === 0)
    toasts.info(
      hadCondition
        ? 'The run finished, and no row met the condition.'
        : 'The run finished with no rows to show.',
    );
}

const beingShown = new WeakSet<RunSession>();

export async function showPausedRows(editor: FlowEditor, session: RunSession): Promise<void> {
  if (beingShown.has(session)) return;
  beingShown.add(session);
  const wish = await dialogs
    .open(import('./PausedRowsDialog.svelte'), { session })
    .finally(() => beingShown.delete(session));
  if (wish !== 'test') return;
  session.command('stop');
  await makeUnitTest(editor);
}

/** A draft runs as if it were in the project's folder. */
export function runPathOf({ path, title, flow }: FlowEditor): string {
  return path ?? title + FLOW_FORMATS[flow.kind].extension;
}

export async function start(
  editor: FlowEditor,
  options: RunOptions,
  extras: Partial<RunRequest> = {},
): Promise<RunSession | undefined> {
  const { project, results } = editor;
  // A workflow reads the files that it calls from storage.
  await project.saved();
  const { flow } = editor;
  const wish = { runConfiguration: options.configuration, parameters: valuesOf(editor, options), ...extras };
  const routed = await (await import('../databases/reaching/run-route')).routeRun(editor, flow, wish);
  if (!routed) return undefined;
  const [{ RunSession }] = await Promise.all([import('./run-session.svelte'), results.open()]);
  if (results.ownsActiveRun) return undefined;
  const request: RunRequest = {
    kind: flow.kind,
    path: runPathOf(editor),
    content: saveFlow(flow),
    logLevel: options.logLevel,
    sampleRows: SAMPLE_ROWS,
    leavesFiles: true,
    ...wish,
    runConfiguration: routed.runConfiguration ?? wish.runConfiguration,
  };
  if (options.clearLog) results.log.clear();
  const line = { time: Date.now(), level: 'Minimal', subject: stemOf(request.path), runs: [0] } as const;
  results.log.append(routed.lines.map((message) => ({ ...line, message })));
  const session = new RunSession(project, routed.workspace, request, results.log);
  results.show(session.root);
  void session.finished.then(() => showFailedNode(editor, session));
  if (!request.breakpoints && editor.path) void keepRun(project.id, session);
  if (!request.breakpoints) void keepTicket(editor, session).catch((error) => toasts.error(error));
  return session;
}

function showFailedNode(editor: FlowEditor, { root }: RunSession): void {
  const node = root.status === 'Failed' && root.firstError?.node;
  if (!node || editor.results.run !== root || !findNode(editor.flow, node)) return;
  editor.graph.select([nodeId(node)]);
  editor.view?.scrollTo(node);
}

async function keepTicket(editor: FlowEditor, session: RunSession): Promise<void> {
  session.onTicket = (ticket) => void saveTicket(editor, ticket).catch((error) => toasts.error(error));
  await session.finished;
  const { files = [], isAbandoned } = session.root.remote ?? {};
  const wasSeen = editor.project.tabs.all.includes(editor) && !editor.project.isClosed;
  if (wasSeen && files.length === 0 && !isAbandoned && (await loadTicket(editor)))
    await saveTicket(editor, undefined);
}
