import { centreOf, snapped, type Point } from '$lib/look/geometry';
import { findNode } from '$lib/model/flow/flow';
import type { useSvelteFlow } from '@xyflow/svelte';
import { tick } from 'svelte';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { nodeId } from '../operations/items';
import { preferences } from '../ui/preferences.svelte';
import { HopDrawing } from './hop-drawing.svelte';

// Clear of the minimap, with room for the names under the last row.
export const FIT_OPTIONS = { maxZoom: 1, padding: { x: '80px', top: '36px', bottom: '124px' } } as const;
const VISIBLE_MARGIN = 60;

/** A canvas on the screen: where things are in the window, and the gesture under way. */
export class CanvasView {
  element: HTMLElement | undefined;
  /** Where in the window the pointer last was on the canvas. */
  lastPointer: Point | undefined;
  isDragging = $state(false);
  /** The hop that the node being dragged would be spliced into. */
  spliceTarget = $state<string>();
  /** The note being typed into. One that is new has a place and no index. */
  noteDraft = $state.raw<{ index: number } | { place: Point }>();
  readonly drawing = new HopDrawing(this);

  constructor(
    readonly editor: FlowEditor,
    private readonly flow: ReturnType<typeof useSvelteFlow>,
  ) {}

  get pointer(): Point | undefined {
    return this.lastPointer && this.toFlow(this.lastPointer);
  }

  get centre(): Point {
    const { x, y, width, height } = this.element!.getBoundingClientRect();
    return this.toFlow({ x: x + width / 2, y: y + height / 2 });
  }

  toFlow(point: Point): Point {
    return this.flow.screenToFlowPosition(point, { snapToGrid: false });
  }

  toWindow(point: Point): Point {
    return this.flow.flowToScreenPosition(point);
  }

  onGrid(point: Point): Point {
    return snapped(point, preferences.snapToGrid ? preferences.gridSize : 1);
  }

  /** Takes the keyboard, so that Delete and the arrows act on the selection and not on the file tree. */
  focus(): void {
    this.element?.focus({ preventScroll: true });
  }

  fit(): void {
    void this.flow.fitView(FIT_OPTIONS);
  }

  /** For when the canvas has lost some of its height, `before`: what was all in view stays so. */
  keepInView(before: number): void {
    const { top, left, right, bottom } = this.element!.getBoundingClientRect();
    const points = this.editor.flow.nodes.map((node) => this.toWindow(centreOf(node)));
    const wereInView = points.every(({ x, y }) => x > left && x < right && y > top && y < top + before);
    if (wereInView && points.some(({ y }) => y > bottom - 2 * VISIBLE_MARGIN)) this.fit();
  }

  zoom(change: (zoom: number) => number): void {
    void this.flow.setZoom(change(this.flow.getZoom()));
  }

  beginHop(from: string): void {
    this.drawing.begin(from);
  }

  /** Pans as little as will bring a node into view. */
  scrollTo(name: string): void {
    const node = findNode(this.editor.flow, name);
    if (!node) return;
    const box = this.element!.getBoundingClientRect();
    const at = this.toWindow(centreOf(node));
    const shortfall = (value: number, least: number, most: number): number =>
      Math.max(least + VISIBLE_MARGIN - value, 0) + Math.min(most - VISIBLE_MARGIN - value, 0);
    const { x, y, zoom } = this.flow.getViewport();
    void this.flow.setViewport({
      x: x + shortfall(at.x, box.left, box.right),
      y: y + shortfall(at.y, box.top, box.bottom),
      zoom,
    });
  }

  /** Selects a node, shows it and gives it the keyboard. */
  async reveal(name: string): Promise<void> {
    this.editor.graph.select([nodeId(name)]);
    this.scrollTo(name);
    await tick();
    this.element
      ?.querySelector<HTMLElement>(`[data-id="${CSS.escape(nodeId(name))}"]`)
      ?.focus({ preventScroll: true });
  }
}

/** The id of the node or note that an element belongs to. */
export function itemIdAt(target: EventTarget | null): string | undefined {
  return target instanceof Element
    ? target.closest<HTMLElement>('.svelte-flow__node')?.dataset.id
    : undefined;
}
