// Hop's canvas begins at 0, 0, and ours has no edge. So what is put beyond that moves the whole flow instead.
import type { Point } from '$lib/look/geometry';
import type { Flow } from '$lib/model/flow/flow';
import { mapPlaces } from './arrange';
import { moveItems, placesOf } from './items';

/** A multiple of every grid size, so that what was on the grid stays on it. */
const STEP = 96;

const shifts = new WeakMap<Flow, Point>();

/** How far a flow has been moved since it was opened. The view follows, so that nothing seems to move. */
export function shiftOf(flow: Flow): Point {
  return shifts.get(flow) ?? { x: 0, y: 0 };
}

export function keptInBounds(edited: Flow, before: Flow): Flow {
  const places = placesOf(edited);
  const overshoot = (flow: Flow, axis: 'x' | 'y'): number =>
    Math.max(0, ...[...flow.nodes, ...flow.notes].map((item) => -item[axis]));
  // A file that came with such places is left as it is.
  const needed = (axis: 'x' | 'y'): number =>
    overshoot(before, axis) > 0 ? 0 : Math.ceil(overshoot(edited, axis) / STEP) * STEP;
  const [x, y] = [needed('x'), needed('y')];
  const flow =
    x + y === 0
      ? edited
      : moveItems(
          edited,
          mapPlaces(places, (place) => ({ x: place.x + x, y: place.y + y })),
        );
  shifts.set(flow, { x: shiftOf(before).x + x, y: shiftOf(before).y + y });
  return flow;
}
