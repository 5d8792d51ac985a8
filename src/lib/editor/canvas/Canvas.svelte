<script lang="ts">
  import '@xyflow/svelte/dist/base.css';
  import './canvas.css';
  import {
    Background,
    ConnectionMode,
    MiniMap,
    SelectionMode,
    SvelteFlow,
    useSvelteFlow,
    type Node,
  } from '@xyflow/svelte';
  import { onMount, untrack } from 'svelte';
  import type { FlowEditor } from '../document/flow-editor.svelte';
  import { openNodeForm } from '../forms/open-forms';
  import { nodeNameOf } from '../operations/items';
  import { menu } from '../ui/menu.svelte';
  import { preferences } from '../ui/preferences.svelte';
  import { addAt } from './adding';
  import { handleCanvasKey, handleClipboard } from './canvas-keys';
  import { CanvasView, FIT_OPTIONS, itemIdAt } from './canvas-view.svelte';
  import CanvasHints from './CanvasHints.svelte';
  import { setCanvas } from './context';
  import Drafts from './Drafts.svelte';
  import { drop, hopUnder } from './dragging';
  import { carriesFiles, dropFiles } from './file-drop';
  import { hopMenu, toggleHop } from './hop-actions';
  import HopEdge from './HopEdge.svelte';
  import { openCanvasMenu, openSelectionMenu } from './menus';
  import NodeBar from './NodeBar.svelte';
  import NoteNode from './NoteNode.svelte';
  import ProblemCount from './ProblemCount.svelte';
  import StepNode from './StepNode.svelte';
  import ZoomBar from './ZoomBar.svelte';

  let props: { editor: FlowEditor } = $props();

  const editor = untrack(() => props.editor);
  const { graph } = editor;
  const view = setCanvas(new CanvasView(editor, useSvelteFlow()));
  const nodeTypes = { step: StepNode, note: NoteNode };
  const edgeTypes = { hop: HopEdge };
  const fitsAtFirst = !graph.wasShown && editor.path !== undefined && graph.nodes.length > 0;
  const NODES_WORTH_A_MINIMAP = 2;
  const NODES_IN_A_CROWD = 60;
  const SUDDEN_SHRINK = 100;

  let width = $state(0);
  let height = 0;
  let hasFilesOver = $state(false);
  /** A click that only closes or deselects something does not open the search. */
  let clickOpensSearch = false;

  const isCrowded = $derived(graph.nodes.length > NODES_IN_A_CROWD);
  // In a crowd, the minimap would take a third of each frame of a drag.
  const showsMinimap = $derived(
    preferences.showMinimap && graph.nodes.length >= NODES_WORTH_A_MINIMAP && !(isCrowded && view.isDragging),
  );

  onMount(() => {
    editor.view = view;
    graph.wasShown = true;
    return () => {
      view.drawing.cancel();
      if (editor.view === view) editor.view = undefined;
    };
  });

  /** The results take their room at one stroke, whereas a dragged edge moves a little at a time. */
  function resize(now: number): void {
    const before = height;
    height = now;
    if (before - now > SUDDEN_SHRINK) requestAnimationFrame(() => view.element && view.keepInView(before));
  }

  function press(event: PointerEvent): void {
    const isBusy =
      graph.selection.length > 0 ||
      (editor.results.showsLive && !!editor.selectedHop) ||
      !!menu.current ||
      !!view.noteDraft;
    view.isDragging = false;
    clickOpensSearch = !isBusy && (event.target as Element).matches('.svelte-flow__pane');
    if (
      (event.target as Element).closest('.svelte-flow__node') ||
      (event.target as Element).matches('.svelte-flow__pane')
    )
      editor.live.hop = undefined;
    view.drawing.press(event);
  }

  function clickEmpty({ x, y }: MouseEvent): void {
    if (clickOpensSearch) void addAt(editor, view.toFlow({ x, y }));
    clickOpensSearch = false;
  }

  function openItem(event: MouseEvent): void {
    const name = nodeNameOf(itemIdAt(event.target) ?? '');
    if (name !== undefined && !event.shiftKey) void openNodeForm(editor, name);
  }

  function selectFocused({ target }: FocusEvent): void {
    if (!(target as Element).matches('.svelte-flow__node:focus-visible, .svelte-flow__edge:focus-visible'))
      return;
    const id = itemIdAt(target);
    if (id && graph.selection.includes(id)) return;
    graph.select(id ? [id] : []);
    editor.live.hop = graph.edges.find((edge) => edge.id === (target as SVGElement).dataset.id)?.data!.hop;
    if (id) view.scrollTo(nodeNameOf(id) ?? '');
  }

  function openItemMenu(node: Node, { x, y }: MouseEvent): void {
    if (!node.selected) graph.select([node.id]);
    void openSelectionMenu(editor, { x, y });
  }

  function endDrag(nodes: Node[]): void {
    view.isDragging = false;
    view.spliceTarget = undefined;
    // After Svelte Flow has applied the drag's last position, which would otherwise overwrite ours.
    queueMicrotask(() => drop(editor, nodes));
  }

  function dragFiles(event: DragEvent): void {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    hasFilesOver = event.type === 'dragover';
    if (event.type === 'drop') void dropFiles(editor, event.dataTransfer!, view.toFlow(event));
  }
</script>

<svelte:document
  onkeydown={(event) => handleCanvasKey(editor, event)}
  oncopy={(event) => handleClipboard(editor, event)}
  oncut={(event) => handleClipboard(editor, event)}
  onpaste={(event) => handleClipboard(editor, event)}
/>

<!-- svelte-ignore a11y_no_static_element_interactions -->
<div
  class="canvas"
  class:crowded={isCrowded}
  class:drawing={view.drawing.from !== undefined}
  tabindex="-1"
  bind:this={view.element}
  bind:clientWidth={width}
  bind:clientHeight={null, resize}
  onpointerdowncapture={press}
  onpointermove={({ x, y }) => (view.lastPointer = { x, y })}
  ondblclick={openItem}
  onfocusin={selectFocused}
  oncontextmenu={(event) => !view.noteDraft && event.preventDefault()}
  ondragover={dragFiles}
  ondragleave={dragFiles}
  ondrop={dragFiles}
>
  <SvelteFlow
    bind:nodes={graph.nodes}
    bind:edges={graph.edges}
    bind:viewport={graph.viewport}
    {nodeTypes}
    {edgeTypes}
    aria-label="Canvas"
    fitView={fitsAtFirst}
    fitViewOptions={FIT_OPTIONS}
    minZoom={0.1}
    maxZoom={2.5}
    snapGrid={preferences.snapToGrid ? [preferences.gridSize, preferences.gridSize] : undefined}
    connectionMode={ConnectionMode.Loose}
    nodesConnectable={false}
    selectionOnDrag
    selectionMode={SelectionMode.Partial}
    selectionKey={null}
    deleteKey={null}
    disableKeyboardA11y
    elevateNodesOnSelect={false}
    panOnDrag={[1]}
    panOnScroll
    panOnScrollSpeed={1}
    zoomOnDoubleClick={false}
    paneDragThreshold={4}
    nodeDragThreshold={2}
    onpaneclick={({ event }) => clickEmpty(event)}
    onpanecontextmenu={({ event: { x, y } }) => openCanvasMenu(editor, { x, y })}
    onnodeclick={({ node, event }) =>
      !event.ctrlKey && !event.metaKey && !event.shiftKey && graph.select([node.id])}
    onnodecontextmenu={({ node, event }) => openItemMenu(node, event as MouseEvent)}
    onnodedragstart={() => (view.isDragging = true)}
    onnodedrag={({ nodes }) => (view.spliceTarget = hopUnder(editor, nodes)?.id)}
    onnodedragstop={({ nodes }) => endDrag(nodes)}
    onselectionstart={() => (view.isDragging = true)}
    onselectionend={() => (view.isDragging = false)}
    onedgeclick={({ edge }) => toggleHop(editor, edge.data!.hop)}
    onedgecontextmenu={({ edge, event: { x, y } }) => menu.open({ x, y }, hopMenu(editor, edge.data!.hop))}
  >
    <Background gap={Math.max(preferences.gridSize, 16)} size={1.8} />
    <Drafts />
    {#if showsMinimap}
      <MiniMap width={132} height={76} nodeBorderRadius={12} pannable zoomable ariaLabel="Minimap" />
    {/if}
  </SvelteFlow>
  {#if view.isDragging}<div class="drag-cover"></div>{/if}
  <NodeBar {width} />
  <ZoomBar />
  <ProblemCount />
  <CanvasHints {hasFilesOver} />
</div>
