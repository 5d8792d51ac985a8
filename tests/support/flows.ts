import { Batch } from '$lib/data/batch';
import { makeField } from '$lib/data/field';
import { pack } from '$lib/data/packing';
import { addNode, editFlow } from '$lib/model/flow/edit';
import { newFlow } from '$lib/model/flow/flow';
import { dummy } from '$lib/transforms/declarations';
import { runFlow } from './engine';

/** `fields('id Integer', 'name String')`. A `Field` passes as it is. */
export function fields(...specs) {
  return specs.map((spec) =>
    typeof spec === 'string' ? makeField(...spec.split(/ (.*)/).slice(0, 2)) : spec,
  );
}

export function batchOf(specs, rows) {
  return Batch.fromRows(fields(...specs), rows);
}

/** `nodes` is `{ name: [declaration, settings, properties] }`. Settings left out, in tables too, are the initial ones. */
function flowOf(kind, nodes, properties) {
  let flow = newFlow(kind, properties.name ?? 'test');
  Object.entries(nodes).forEach(([name, [declaration, settings, nodeProperties]], index) => {
    flow = addNode(flow, declaration, { name, x: 96 + 160 * index, y: 96, ...nodeProperties }, settings);
  });
  return editFlow(flow, properties);
}

function chain(path) {
  const names = path.split(' > ');
  return names.slice(1).map((to, index) => ({ from: names[index], to, enabled: true }));
}

/** A hop is an object, or a chain such as `'a > b > c'`. */
export function pipelineOf(nodes, hops = [], properties = {}) {
  return flowOf('pipeline', nodes, {
    ...properties,
    hops: hops.flatMap((hop) => (typeof hop === 'string' ? chain(hop) : hop)),
  });
}

/** A hop is `'a > b > c'` (unconditional), `'a ok b'` or `'a failed b'`. */
export function workflowOf(nodes, hops = [], properties = {}) {
  const parse = (hop) => {
    const [from, kind, to] = hop.split(/ (ok|failed) /);
    return kind
      ? { from, to, onSuccess: kind === 'ok' }
      : chain(hop).map((link) => ({ ...link, unconditional: true }));
  };
  return flowOf('workflow', nodes, {
    ...properties,
    hops: hops.flatMap((hop) => (typeof hop === 'string' ? parse(hop) : hop)),
  });
}

/**
 * Runs one transform, called `subject`. `input` is a batch, `info` is batches by transform name, `targets` names
 * transforms after it, and `errorHop` adds one called `rejected`. Other options are those of `startFlow`.
 */
export async function runTransform(
  declaration,
  settings,
  { input, info = {}, targets = [], errorHop, properties, ...options } = {},
) {
  const sources = { ...(input && { source: input }), ...info };
  const after = [...targets, ...(errorHop ? ['rejected'] : [])];
  const others = Object.fromEntries([...Object.keys(sources), ...after].map((name) => [name, [dummy]]));
  const pipeline = pipelineOf(
    { subject: [declaration, settings, properties], ...others },
    [...Object.keys(sources).map((name) => `${name} > subject`), ...after.map((name) => `subject > ${name}`)],
    { errorHandling: errorHop ? [{ source: 'subject', target: 'rejected', ...errorHop }] : [] },
  );
  const substitutes = Object.fromEntries(Object.entries(sources).map(([name, batch]) => [name, pack(batch)]));
  const run = await runFlow(pipeline, { substitutes, transforms: [declaration], ...options });
  return { ...run, output: run.rows('subject'), fields: run.batches('subject')[0]?.fields };
}
