// Sizes and lines on the canvas, shared with the printed picture.
import type { Flow } from '$lib/model/flow/flow';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const NODE_SIZE = 48;
/** Between the corners of two nodes in a row, and in a column. */
export const NODE_SPACING: Point = { x: 160, y: 112 };

const HALF = NODE_SIZE / 2;
const CLEARANCE = 5;
const NAME_HEIGHT = 20;
const ARROW = { length: 9, halfWidth: 4.5 };

export function centreOf({ x, y }: Point): Point {
  return { x: x + HALF, y: y + HALF };
}

export function cornerOf({ x, y }: Point): Point {
  return { x: x - HALF, y: y - HALF };
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function distanceToLine(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const nearest = between(a, b, Math.max(0, Math.min(1, share)));
  return Math.hypot(point.x - nearest.x, point.y - nearest.y);
}

/** Where the line from a node's centre leaves the node and the name under it. */
export function exitPoint(centre: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const side = HALF + CLEARANCE;
  const crossesName = dy > Math.abs(dx) * 0.6;
  const share = crossesName ? (side + NAME_HEIGHT) / dy : side / Math.max(Math.abs(dx), Math.abs(dy), 1);
  return between(centre, towards, Math.min(share, 0.45));
}

export interface Arrow {
  readonly start: Point;
  readonly end: Point;
  readonly middle: Point;
  /** SVG paths. */
  readonly line: string;
  readonly head: string;
}

/** `sideways` moves it to its right, so that two opposite hops do not cover each other. */
export function arrow(from: Point, to: Point, sideways = 0): Arrow {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const at = (point: Point, back: number, right: number): Point => ({
    x: point.x - ux * back - uy * (right + sideways),
    y: point.y - uy * back + ux * (right + sideways),
  });
  const path = (...points: Point[]): string =>
    `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join('L')}`;
  const [start, end] = [at(from, 0, 0), at(to, 0, 0)];
  return {
    start,
    end,
    middle: between(start, end, 0.5),
    line: path(start, at(to, ARROW.length - 1, 0)),
    head: `${path(end, at(to, ARROW.length, ARROW.halfWidth), at(to, ARROW.length, -ARROW.halfWidth))}Z`,
  };
}

export function hopArrow(from: Point, to: Point, hasOpposite: boolean): Arrow {
  return arrow(exitPoint(from, to), exitPoint(to, from), hasOpposite ? 11 : 0);
}

export function snapped({ x, y }: Point, grid: number): Point {
  return { x: Math.round(x / grid) * grid, y: Math.round(y / grid) * grid };
}

/** `wanted`, or the first place below it that no node takes. */
export function freePlace(flow: Flow, wanted: Point): Point {
  const isTaken = flow.nodes.some(
    ({ x, y }) => Math.abs(x - wanted.x) < NODE_SIZE && Math.abs(y - wanted.y) < NODE_SIZE,
  );
  return isTaken ? freePlace(flow, { x: wanted.x, y: wanted.y + NODE_SPACING.y }) : wanted;
}
