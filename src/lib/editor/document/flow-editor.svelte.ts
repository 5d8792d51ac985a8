import { internalVariables } from '$lib/engine/internal-variables';
import { fileNameOf, stemOf } from '$lib/engine/paths';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import { Variables } from '$lib/engine/variables';
import { catalogue, declarationOf, FLOW_ICONS, settingsOf } from '$lib/look/declarations';
import { findHop, type HopEnds } from '$lib/look/hops';
import { findNode, FLOW_FORMATS, openFlow, saveFlow, type Flow, type FlowNode } from '$lib/model/flow/flow';
import { PROJECT_HOME } from '$lib/storage/runner';
import type { IconNode } from 'lucide';
import { tick } from 'svelte';
import type { CanvasView } from '../canvas/canvas-view.svelte';
import { CONNECTION_TYPE, connectionsIn, isConnection } from '../databases/project-databases.svelte';
import { LiveFocus } from '../live/focus.svelte';
import type { Pin } from '../live/pins.svelte';
import { keptInBounds } from '../operations/origin';
import type { Problem } from '../problems/problem';
import type { OpenProject } from '../project/open-project.svelte';
import { RunPanel } from '../run/run-panel.svelte';
import type { Tab } from '../shell/tab';
import { toasts } from '../ui/toasts.svelte';
import { Autosave } from './autosave.svelte';
import { Discoveries } from './discoveries.svelte';
import { Graph } from './graph.svelte';
import { History } from './history.svelte';

/** An open pipeline or workflow. */
export class FlowEditor implements Tab {
  /** In the project. A draft has none until it is named, and is kept with the open tabs. */
  path = $state<string>();
  /** Set while its canvas is on the screen. */
  view = $state.raw<CanvasView>();
  readonly history: History;
  readonly discoveries: Discoveries;
  readonly graph = new Graph();
  readonly results = new RunPanel();
  readonly live = new LiveFocus();
  readonly autosave = new Autosave(() => this.write());

  constructor(
    readonly project: OpenProject,
    flow: Flow,
    path: string | undefined,
  ) {
    this.history = new History(flow);
    this.discoveries = new Discoveries(project);
    this.path = path;
    this.graph.show(flow);
  }

  get flow(): Flow {
    return this.history.current;
  }

  get title(): string {
    return this.path ? fileNameOf(this.path) : this.flow.name;
  }

  get icon(): IconNode {
    return FLOW_ICONS[this.flow.kind];
  }

  get noun(): string {
    return FLOW_FORMATS[this.flow.kind].nodeNoun;
  }

  /** The one node that is selected, if only one thing is. */
  get selectedNode(): FlowNode | undefined {
    const { selection, selectedNames } = this.graph;
    return selection.length === 1 && selectedNames.length === 1
      ? findNode(this.flow, selectedNames[0])
      : undefined;
  }

  /** The hop whose rows are wanted, while no node is selected. */
  get selectedHop(): HopEnds | undefined {
    const { hop } = this.live;
    const isOn = hop && this.graph.selection.length === 0 && findHop(this.flow, hop)?.enabled;
    return isOn ? hop : undefined;
  }

  readonly pins: ReadonlyMap<string, Pin> = $derived.by(() => this.project.pins.of(this.path, this.flow));

  /** What a run would start with, given no parameters. */
  readonly variables = $derived.by(() => {
    const { kind, parameters } = this.flow;
    const path = `${PROJECT_HOME}/${this.path ?? this.title}`;
    return new Variables({
      ...Object.fromEntries(parameters.map(({ name, defaultValue }) => [name, defaultValue])),
      ...this.project.workspace.variables,
      ...internalVariables(kind, stemOf(path), path),
    });
  });

  readonly layout = $derived.by(() => this.layoutOf(this.flow));

  /** It follows an edit by a moment. */
  found = $state.raw<readonly Problem[]>();

  /** The first at each node. */
  readonly problems: ReadonlyMap<string, string> = $derived(
    new Map(this.found?.toReversed().map(({ node, message }) => [node, message])),
  );

  /** False where it surely does not, so that the code for databases need not load. */
  readonly mayUseDatabases: boolean = $derived.by(() => {
    const { flow, project } = this;
    const nodes: readonly FlowNode[] = flow.nodes;
    const namesOne = (node: FlowNode): boolean => {
      const declaration = declarationOf(flow.kind, node);
      const hasSetting = Object.values(declaration?.settings ?? {}).some(isConnection);
      return hasSetting && connectionsIn(declaration, settingsOf(flow.kind, node)).length > 0;
    };
    return (
      project.databases.ways.size > 0 ||
      project.entries.some(({ path }) => path.includes(`/${CONNECTION_TYPE}/`)) ||
      nodes.some(namesOne)
    );
  });

  /** A sample would take turns with a run on an embedded database, and stopping it could end the run's work there. */
  get mustNotSample(): boolean {
    return this.mayUseDatabases && this.project.tabs.editors.some(({ results }) => results.run?.isActive);
  }

  layoutOf(flow: Flow): PipelineLayout | undefined {
    if (flow.kind !== 'pipeline') return undefined;
    this.discoveries.watch();
    return Object.assign(new PipelineLayout(flow, catalogue, this.variables), {
      discovered: this.discoveries.of,
    });
  }

  /** The one way to change the flow: a step of undo, saved at once. A refusal is shown, and gives false. */
  edit(change: (flow: Flow) => Flow, gesture?: string): boolean {
    const before = this.flow;
    try {
      const edited = change(this.flow);
      if (edited === this.flow) return true;
      this.history.push(keptInBounds(edited, this.flow), gesture);
    } catch (error) {
      toasts.error(error);
      return false;
    }
    this.publish(before);
    return true;
  }

  /** Also where its tab has only just been opened. */
  async reveal(node: string): Promise<void> {
    await tick();
    await this.view?.reveal(node);
  }

  travel(direction: 'undo' | 'redo'): void {
    const before = this.flow;
    this.history[direction]();
    this.publish(before);
  }

  /** Takes in what someone else stored. Undo brings back what was here. */
  async reload(): Promise<void> {
    const before = this.flow;
    if (!this.path || this.autosave.state !== 'saved') return;
    const stored = await this.project.files.read(this.path);
    const own = saveFlow(before);
    const isSame = stored.length === own.length && stored.every((byte, index) => byte === own[index]);
    if (isSame) return;
    const flow = openFlow(before.kind, stored);
    await catalogue.loadFor(flow);
    if (before !== this.flow) return;
    this.history.push(flow);
    this.graph.show(this.flow);
  }

  private publish(before: Flow): void {
    this.results.calledFailure = undefined;
    void this.project.pins.followRename(this.path, before, this.flow);
    this.graph.show(this.flow);
    void this.autosave.request();
  }

  private write(): Promise<void> {
    return this.path ? this.project.files.write(this.path, saveFlow(this.flow)) : this.project.tabs.store();
  }
}
