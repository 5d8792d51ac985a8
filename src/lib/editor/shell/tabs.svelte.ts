import { messageOf, UserError } from '$lib/data/errors';
import { catalogue } from '$lib/look/declarations';
import { addNode } from '$lib/model/flow/edit';
import { flowKindOf, newFlow, openFlow, saveFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';
import { moveHistory } from '$lib/storage/history';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import { isWithin } from '$lib/storage/project-files';
import { FlowEditor } from '../document/flow-editor.svelte';
import type { OpenProject } from '../project/open-project.svelte';
import { askToConfirm } from '../ui/ask';
import { toasts } from '../ui/toasts.svelte';
import { FileTab, type Tab } from './tab';

/** Later releases must still read this: a draft is kept nowhere else. */
interface StoredTabs {
  readonly tabs: readonly ({ path: string } | { kind: FlowKind; draft: Uint8Array })[];
  readonly active: number;
}

/** The open tabs of one project. They come back after a reload. */
export class Tabs {
  all = $state.raw<readonly Tab[]>([]);
  active = $state.raw<Tab>();

  constructor(private readonly project: OpenProject) {}

  get editors(): FlowEditor[] {
    return this.all.filter((tab) => tab instanceof FlowEditor);
  }

  async restore(): Promise<void> {
    const stored = await loadPreference<StoredTabs>(this.project.id, 'tabs');
    const opened = await Promise.all(
      (stored?.tabs ?? []).map((tab) =>
        // A file that is gone, or broken, simply stays closed.
        'path' in tab
          ? this.load(tab.path).catch(() => undefined)
          : this.loaded(openFlow(tab.kind, tab.draft)),
      ),
    );
    this.all = opened.filter((tab) => tab !== undefined);
    this.active = opened[stored?.active ?? 0] ?? this.all[0];
  }

  store(): Promise<void> {
    const tabs = this.all.map((tab) =>
      tab instanceof FlowEditor && !tab.path
        ? { kind: tab.flow.kind, draft: saveFlow(tab.flow) }
        : { path: tab.path! },
    );
    const stored: StoredTabs = { tabs, active: this.all.indexOf(this.active!) };
    return savePreference(this.project.id, 'tabs', stored);
  }

  /** Shows a tab, adding it if it is new. */
  activate<T extends Tab>(tab: T): T {
    if (!this.all.includes(tab)) this.all = [...this.all, tab];
    this.active = tab;
    this.store().catch((error) => toasts.error(error));
    return tab;
  }

  async open(path: string): Promise<Tab> {
    const find = (): Tab | undefined => this.all.find((tab) => tab.path === path);
    const tab = find() ?? (await this.load(path));
    // A double click asks twice before the first has loaded.
    return this.activate(find() ?? tab);
  }

  create(kind: FlowKind): FlowEditor {
    let name = `Untitled ${kind}`;
    for (let number = 2; this.all.some(({ title }) => title === name); number++)
      name = `Untitled ${kind} ${number}`;
    const start = kind === 'workflow' && [...catalogue.actions.values()].find(({ isStart }) => isStart);
    const flow: Flow = newFlow(kind, name);
    return this.activate(
      this.editorOf(start ? addNode(flow, start, { name: start.name, x: 96, y: 160 }) : flow),
    );
  }

  /** Asks first where work would be lost. */
  async close(tab: Tab): Promise<void> {
    const loss = tab instanceof FlowEditor ? await lossFromClosing(tab) : undefined;
    const question = { title: `Close ${tab.title}?`, action: 'Close anyway', danger: true };
    if (!loss || (await askToConfirm({ ...question, message: loss }))) this.remove(tab);
  }

  remove(tab: Tab): void {
    if (tab instanceof FlowEditor) tab.results.close();
    const index = this.all.indexOf(tab);
    this.all = this.all.filter((other) => other !== tab);
    if (this.active === tab) this.active = this.all[index] ?? this.all.at(-1);
    this.store().catch((error) => toasts.error(error));
  }

  /** Points each tab at where its file has moved. */
  follow(moved: (path: string) => string): void {
    const index = this.all.indexOf(this.active!);
    for (const editor of this.editors) editor.path &&= moved(editor.path);
    this.all = this.all.map((tab) =>
      tab instanceof FileTab && moved(tab.path) !== tab.path ? new FileTab(moved(tab.path)) : tab,
    );
    this.active = this.all[index];
    Promise.all([
      this.store(),
      this.project.pins.followFiles(moved),
      moveHistory(this.project.id, moved),
    ]).catch((error) => toasts.error(error));
  }

  /** Follows what another window, or a run, did to these files or folders. */
  async reload(paths: readonly string[]): Promise<void> {
    for (const editor of this.editors) {
      const { path } = editor;
      if (!path || !paths.some((changed) => isWithin(path, changed))) continue;
      if (await this.project.files.info(path)) await editor.reload().catch((error) => refusal(path, error));
    }
  }

  private async load(path: string): Promise<Tab> {
    const kind = flowKindOf(path);
    const content = await this.project.files.blob(path);
    if (!kind) return new FileTab(path);
    try {
      return await this.loaded(openFlow(kind, new Uint8Array(await content.arrayBuffer())), path);
    } catch (error) {
      refusal(path, error);
    }
  }

  private async loaded(flow: Flow, path?: string): Promise<FlowEditor> {
    await catalogue.loadFor(flow);
    return this.editorOf(flow, path);
  }

  private editorOf(flow: Flow, path?: string): FlowEditor {
    return new FlowEditor(this.project, flow, path);
  }
}

function refusal(path: string, error: unknown): never {
  throw new UserError(`Cannot open ${path}. ${messageOf(error)}`);
}

async function lossFromClosing(editor: FlowEditor): Promise<string | undefined> {
  await editor.autosave.settled();
  if (editor.autosave.state === 'failed') return 'Its last changes could not be saved, and will be lost.';
  if (editor.results.closingStopsRun) return 'It is still running, and will be stopped.';
  const { nodes, notes, kind } = editor.flow;
  const isBlank = nodes.length + notes.length <= (kind === 'workflow' ? 1 : 0);
  return editor.path || isBlank ? undefined : 'It has no name yet, so closing it throws it away.';
}
