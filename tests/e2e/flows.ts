// Pipelines and workflows for a test to open, and the reading of what it saved.
import { addNode, editFlow } from '$lib/model/flow/edit';
import { newFlow, openFlow, saveFlow } from '$lib/model/flow/flow';
import { standardCatalogue } from '$lib/workers/catalogue';

/** By name: Hop's type id, the settings, and a place. With no place they stand in a row. */
type Nodes = Record<string, [type: string, settings?: object, place?: { x: number; y: number }]>;

function fileOf(kind, nodes: Nodes, hops: (string | object)[], properties: object, defaults: object) {
  const flow = Object.entries(nodes).reduce(
    (built, [name, [type, settings, place]], index) =>
      addNode(
        built,
        standardCatalogue.of(kind).get(type) ?? { type, settings: {} },
        { name, x: 96 + 192 * index, y: 160, ...place },
        settings,
      ),
    newFlow(kind, 'test'),
  );
  const links = hops.flatMap((hop) => {
    const names = typeof hop === 'string' ? hop.split(' > ') : undefined;
    return names?.slice(1).map((to, index) => ({ from: names[index], to, ...defaults })) ?? hop;
  });
  return saveFlow(editFlow(flow, { hops: links, ...properties }));
}

/** A hop is an object, or a chain such as `'a > b > c'`. */
export function pipeline(nodes: Nodes, hops: (string | object)[] = [], properties = {}) {
  return fileOf('pipeline', nodes, hops, properties, {});
}

export function workflow(nodes: Nodes, hops: (string | object)[] = [], properties = {}) {
  return fileOf('workflow', nodes, hops, properties, { unconditional: true });
}

export function counting(limit: string | number, more: Nodes = {}, hops: string[] = [], properties = {}) {
  return pipeline(
    { rows: ['RowGenerator', { limit: `${limit}` }], count: ['Sequence'], ...more },
    ['rows > count', ...hops],
    properties,
  );
}

/** Gives a row every 20 ms until it is stopped. */
export const endless = pipeline(
  { rows: ['RowGenerator', { neverEnding: true, interval: '20' }], count: ['Sequence'] },
  ['rows > count'],
);

export function read(text: string) {
  return openFlow(text.includes('<workflow>') ? 'workflow' : 'pipeline', Buffer.from(text));
}

export function hopsIn(text: string) {
  return read(text).hops.map(({ from, to, enabled }) => `${from} ${enabled ? '>' : 'x'} ${to}`);
}

export function placesIn(text: string) {
  return Object.fromEntries(read(text).nodes.map(({ name, x, y }) => [name, [x, y]]));
}
