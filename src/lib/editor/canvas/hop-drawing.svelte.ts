import { centreOf, type Point } from '$lib/look/geometry';
import { hopRefusal } from '$lib/look/hops';
import { findNode } from '$lib/model/flow/flow';
import { nodeId, nodeNameOf } from '../operations/items';
import { addAfter, addAt } from './adding';
import { itemIdAt, type CanvasView } from './canvas-view.svelte';
import { connect } from './connecting';

const DRAG_THRESHOLD = 5;

/** A hop being drawn: by shift-drag, middle-drag, the handle, or Create hop and then a click or keys. */
export class HopDrawing {
  from = $state<string>();
  /** The node that it would end at. */
  over = $state<string>();
  tip = $state.raw<Point>();
  isDrag = $state(false);
  private listening: AbortController | undefined;

  constructor(private readonly view: CanvasView) {}

  get refusal(): string | undefined {
    const { from, over } = this;
    return from && over ? hopRefusal(this.view.editor.flow, { from, to: over }) : undefined;
  }

  /** Takes a press on the canvas if it starts a hop, before Svelte Flow would drag or pan. */
  press(event: PointerEvent): void {
    const from = nodeNameOf(itemIdAt(event.target) ?? '');
    const onHandle = event.button === 0 && !!(event.target as Element).closest('.hop-handle');
    const shifted = event.button === 0 && event.shiftKey;
    if (from === undefined || !(onHandle || shifted || event.button === 1)) return;
    swallow(event);
    this.begin(from, (release) => {
      if (Math.hypot(release.x - event.x, release.y - event.y) > DRAG_THRESHOLD) return false;
      if (onHandle) void addAfter(this.view.editor, from);
      else if (shifted) this.toggleSelected(from);
      return true;
    });
  }

  /** `takeAsClick` comes with a drag, and says whether the release was a mere click. */
  begin(from: string, takeAsClick?: (release: PointerEvent) => boolean): void {
    this.cancel();
    if (!this.view.element?.contains(document.activeElement)) this.view.focus();
    this.from = from;
    this.isDrag = !!takeAsClick;
    this.listening = new AbortController();
    const options = { capture: true, signal: this.listening.signal };
    addEventListener('pointerdown', swallow, options);
    addEventListener('pointermove', (event) => this.follow(event), options);
    addEventListener('pointerup', (event) => this.release(event, takeAsClick), options);
    addEventListener('pointercancel', () => this.cancel(), options);
    addEventListener('keydown', (event) => this.steer(event), options);
  }

  cancel(): void {
    this.listening?.abort();
    this.from = this.over = this.tip = undefined;
  }

  private follow({ x, y }: PointerEvent): void {
    const name = nodeNameOf(itemIdAt(document.elementFromPoint(x, y)) ?? '');
    this.over = name === this.from ? undefined : name;
    this.tip = this.view.toFlow({ x, y });
  }

  private release(event: PointerEvent, takeAsClick?: (release: PointerEvent) => boolean): void {
    swallow(event);
    swallowNextClick();
    this.follow(event);
    const { from, over, tip } = this;
    this.cancel();
    if (takeAsClick?.(event) || (!takeAsClick && event.button !== 0)) return;
    const isOnEmptyCanvas = document.elementFromPoint(event.x, event.y)?.matches('.svelte-flow__pane');
    if (over !== undefined) void connect(this.view.editor, { from: from!, to: over });
    else if (isOnEmptyCanvas) void addAt(this.view.editor, tip!, { from });
  }

  private steer(event: KeyboardEvent): void {
    if (event.key === 'Shift') return;
    swallow(event);
    const { from, over } = this;
    const { editor } = this.view;
    if (event.key === 'Escape' || event.key === 'Enter') this.cancel();
    if (event.key === 'Enter')
      void (over ? connect(editor, { from: from!, to: over }) : addAfter(editor, from!));
    if (event.key === 'Tab' || event.key.startsWith('Arrow'))
      this.step(event.shiftKey || event.key === 'ArrowLeft' || event.key === 'ArrowUp' ? -1 : 1);
  }

  private step(direction: 1 | -1): void {
    const { flow } = this.view.editor;
    const names = flow.nodes.toSorted((a, b) => a.x - b.x || a.y - b.y).map(({ name }) => name);
    const others = names.filter((name) => name !== this.from);
    if (others.length === 0) return;
    const index = this.over
      ? others.indexOf(this.over) + direction
      : names.indexOf(this.from!) + Math.min(direction, 0);
    this.over = others.at(index % others.length)!;
    this.tip = centreOf(findNode(flow, this.over)!);
    this.view.scrollTo(this.over);
  }

  private toggleSelected(name: string): void {
    const { graph } = this.view.editor;
    const others = graph.selection.filter((id) => id !== nodeId(name));
    graph.select(others.length < graph.selection.length ? others : [...others, nodeId(name)]);
  }
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function swallowNextClick(): void {
  const listening = new AbortController();
  // On Linux a middle click would paste.
  for (const type of ['click', 'auxclick', 'mouseup', 'paste'])
    addEventListener(type, swallow, { capture: true, signal: listening.signal });
  setTimeout(() => listening.abort());
}
