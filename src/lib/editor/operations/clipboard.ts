// A part of a flow as the XML that Hop puts on the clipboard.
import { UserError } from '$lib/data/errors';
import { schemasOf } from '$lib/look/declarations';
import type { Point } from '$lib/look/geometry';
import { editRoot, renameNode } from '$lib/model/flow/edit';
import { findNode, FLOW_FORMATS, flowFromXml, newFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';
import { editAt, withChildrenNamed } from '$lib/model/xml/edit';
import { parseXml } from '$lib/model/xml/parse';
import { elementsAt, printNode, splitLastStep, type XmlElement } from '$lib/model/xml/tree';
import { mapPlaces } from './arrange';
import { moveItems, nodeId, noteId, placesOf, removeItems } from './items';

/** Each part's path on the clipboard, and in a file. */
const FORMATS: Readonly<Record<FlowKind, { root: string; parts: Record<string, string> }>> = {
  pipeline: {
    root: 'pipeline-transforms',
    parts: {
      'transforms/transform': 'transform',
      'order/hop': 'order/hop',
      'notepads/notepad': 'notepads/notepad',
      'transform_error_handling/error': 'transform_error_handling/error',
    },
  },
  workflow: {
    root: 'workflow-actions',
    parts: {
      'actions/action': 'actions/action',
      'hops/hop': 'hops/hop',
      'notepads/notepad': 'notepads/notepad',
    },
  },
};

export function copyItems(flow: Flow, ids: readonly string[]): string {
  const others = [...placesOf(flow).keys()].filter((id) => !ids.includes(id));
  const kept = removeItems(flow, others).xml.root;
  const { root, parts } = FORMATS[flow.kind];
  const sections = Object.entries(parts).map(([path, pathInFile]) => {
    const [section] = splitLastStep(path);
    const elements = elementsAt(kept, pathInFile).map((element) => `  ${printNode(element)}\n`);
    return `<${section}>\n${elements.join('')}</${section}>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<${root}>\n${sections.join('')}</${root}>\n`;
}

/** Takes copied items, or a whole file. `place` is given the corner at which they were, and says where it goes. */
export function pasteItems(
  flow: Flow,
  text: string,
  place: (corner: Point) => Point,
): { flow: Flow; ids: string[] } {
  const fragment = moved(withFreeNames(readFragment(flow.kind, text), flow), place);
  const paths = Object.values(FORMATS[flow.kind].parts);
  return {
    flow: paths.reduce((merged, path) => append(merged, path, elementsAt(fragment.xml.root, path)), flow),
    ids: [
      ...fragment.nodes.map(({ name }) => nodeId(name)),
      ...fragment.notes.map((_, index) => noteId(flow.notes.length + index)),
    ],
  };
}

function readFragment(kind: FlowKind, text: string): Flow {
  const { root, parts } = FORMATS[kind];
  const xml = text.trimStart().startsWith('<') ? parseXml(text.trim()) : undefined;
  if (xml?.root.name === kind) return flowFromXml(kind, xml, 'utf-8');
  if (xml?.root.name !== root)
    throw new UserError(`The clipboard holds no ${FLOW_FORMATS[kind].nodeNoun}s to paste into a ${kind}.`);
  return Object.entries(parts).reduce(
    (fragment: Flow, [path, pathInFile]) => append(fragment, pathInFile, elementsAt(xml.root, path)),
    newFlow(kind, ''),
  );
}

function withFreeNames(fragment: Flow, flow: Flow): Flow {
  for (const { name } of fragment.nodes) {
    if (!findNode(flow, name)) continue;
    const stem = name.replace(/ \d+$/, '');
    let free = name;
    for (let number = 2; findNode(flow, free) || findNode(fragment, free); number++)
      free = `${stem} ${number}`;
    fragment = renameNode(fragment, name, free, schemasOf(flow.kind));
  }
  return fragment;
}

function moved(fragment: Flow, place: (corner: Point) => Point): Flow {
  const places = placesOf(fragment);
  const least = (axis: 'x' | 'y'): number => Math.min(...[...places.values()].map((point) => point[axis]));
  const from = { x: least('x'), y: least('y') };
  const to = place(from);
  return moveItems(
    fragment,
    mapPlaces(places, ({ x, y }) => ({ x: x - from.x + to.x, y: y - from.y + to.y })),
  );
}

function append(flow: Flow, path: string, elements: readonly XmlElement[]): Flow {
  if (elements.length === 0) return flow;
  const [section, name] = splitLastStep(path);
  const all = [...elementsAt(flow.xml.root, path), ...elements];
  return editRoot(flow, (root, margin) =>
    editAt(root, margin, section, (container, inner) => withChildrenNamed(container, inner, name, all)),
  );
}
