// Nodes and notes alike: what can be selected, moved and deleted.
import { schemasOf } from '$lib/look/declarations';
import type { Point } from '$lib/look/geometry';
import { editFlow, editNodeElements, removeNodes } from '$lib/model/flow/edit';
import { FLOW_FORMATS, type Flow } from '$lib/model/flow/flow';
import { writeSettings } from '$lib/model/settings/write';

export type ItemId = `node:${string}` | `note:${number}`;
export type Places = ReadonlyMap<string, Point>;

export const nodeId = (name: string): ItemId => `node:${name}`;
export const noteId = (index: number): ItemId => `note:${index}`;

export function nodeNameOf(id: string): string | undefined {
  return id.startsWith('node:') ? id.slice('node:'.length) : undefined;
}

export function placesOf(flow: Flow): Map<string, Point> {
  return new Map<string, Point>([
    ...flow.notes.map(({ x, y }, index) => [noteId(index), { x, y }] as const),
    ...flow.nodes.map(({ name, x, y }) => [nodeId(name), { x, y }] as const),
  ]);
}

export function moveItems(flow: Flow, places: Places): Flow {
  const placeOf = (id: ItemId): Partial<Point> => {
    const place = places.get(id);
    return place ? { x: Math.round(place.x), y: Math.round(place.y) } : {};
  };
  const { nodeSchema } = FLOW_FORMATS[flow.kind];
  const moved = editNodeElements(flow, (_, margin) =>
    flow.nodes.map(({ name, element }) => writeSettings(nodeSchema, element, margin, placeOf(nodeId(name)))),
  );
  return editFlow(moved, {
    notes: flow.notes.map((note, index) => ({ ...note, ...placeOf(noteId(index)) })),
  });
}

export function removeItems(flow: Flow, ids: readonly string[]): Flow {
  const names = ids.flatMap((id) => nodeNameOf(id) ?? []);
  const notes = flow.notes.filter((_, index) => !ids.includes(noteId(index)));
  return editFlow(removeNodes(flow, names, schemasOf(flow.kind)), { notes });
}
