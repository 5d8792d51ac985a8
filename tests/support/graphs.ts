// Random pipelines of real transforms, each with the rows that plain JavaScript says it must give.
import { pack } from '$lib/data/packing';
import { editNodeSettings } from '$lib/model/flow/edit';
import { PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import * as transforms from '$lib/transforms/declarations';
import fc from 'fast-check';
import { named } from './any-batching';
import { comparison, constant } from './conditions';
import { batchOf, pipelineOf } from './flows';

const { dummy, filterRows, groupBy, memoryGroupBy, mergeJoin, selectValues, sortRows, streamLookup } =
  transforms;
const MOST_ROWS = 1500;
const BY_KEY = [{ name: 'k' }];
const SUMS = { groups: BY_KEY, aggregates: [{ name: 'v', kind: 'SUM', subject: 'v' }] };

/** A stream is `{ name, rows, isSorted }`, and a row is `[k, v]`. */
class Graph {
  nodes = {};
  hops = [];
  substitutes = {};
  /** These are split by `k`. */
  partitioned = [];

  add(declaration, settings, from, properties = {}) {
    const name = `${declaration.type} ${Object.keys(this.nodes).length}`;
    this.nodes[name] = [declaration, settings, { distribute: false, ...properties }];
    this.hops.push(...from.map((source) => `${source} > ${name}`));
    return name;
  }

  /** Lets one stream reach a transform twice. */
  through(name, properties) {
    return this.add(dummy, {}, [name], properties);
  }

  select(name, k, v) {
    const select = [
      { name: k, rename: 'k' },
      { name: v, rename: 'v' },
    ];
    return this.add(selectValues, { select }, [name]);
  }

  /** A stream that is in order already is left to flow, since that is what can deadlock a join. */
  sorted({ name, isSorted }) {
    return isSorted ? this.through(name) : this.add(sortRows, { keys: BY_KEY }, [name]);
  }

  /** Returns the transforms that get the rows whose `v` is over 3, and the others. */
  split(name) {
    const filter = this.add(filterRows, { condition: comparison('v', '>', constant('Integer', '3')) }, [
      name,
    ]);
    const [trueTarget, falseTarget] = [this.through(filter), this.through(filter)];
    Object.assign(this.nodes[filter][1], { trueTarget, falseTarget });
    return [trueTarget, falseTarget];
  }

  source(size) {
    const name = this.add(dummy, {}, []);
    const rows = Array.from({ length: size }, (_, row) => [BigInt(row >> 1), BigInt((row * row) % 11)]);
    this.substitutes[name] = pack(batchOf(['k Integer', 'v Integer'], rows));
    return { name, rows, isSorted: true };
  }
}

function sumsOf(rows) {
  return [...rows.reduce((sums, [k, v]) => sums.set(k, (sums.get(k) ?? 0n) + v), new Map())];
}

/** For a transform that gives the rows of two streams. `settingsFor` gets their names. */
function uniting(declaration, settingsFor, isSorted = false) {
  return (graph, a, b) => {
    const from = [a, b].map((stream) => (isSorted ? graph.sorted(stream) : graph.through(stream.name)));
    return { name: graph.add(declaration, settingsFor(from), from), rows: [...a.rows, ...b.rows], isSorted };
  };
}

/** For a join of two sorted streams on `k`. */
function joining(declaration, settingsFor) {
  return (graph, a, b) => {
    const rows = a.rows.flatMap(([k]) => b.rows.filter(([other]) => other === k));
    if (rows.length > MOST_ROWS) return a;
    const from = [graph.sorted(a), graph.sorted(b)];
    const name = graph.select(graph.add(declaration, settingsFor(from), from), 'k', 'v_1');
    return { name, rows, isSorted: true };
  };
}

const STEPS = {
  sort: (graph, a) => ({ name: graph.sorted({ name: a.name }), rows: a.rows, isSorted: true }),
  swap: (graph, a) => ({ name: graph.select(a.name, 'v', 'k'), rows: a.rows.map(([k, v]) => [v, k]) }),
  filter: (graph, a) => ({ ...a, name: graph.split(a.name)[0], rows: a.rows.filter(([, v]) => v > 3n) }),
  groupBy: (graph, a) => ({
    name: graph.add(groupBy, SUMS, [graph.sorted(a)]),
    rows: sumsOf(a.rows),
    isSorted: true,
  }),
  memoryGroupBy: (graph, a) => ({ name: graph.add(memoryGroupBy, SUMS, [a.name]), rows: sumsOf(a.rows) }),
  union: (graph, a, b) => ({
    name: graph.add(dummy, {}, [graph.through(a.name), graph.through(b.name)]),
    rows: [...a.rows, ...b.rows],
  }),
  sortOneBranch(graph, a) {
    const [high, low] = graph.split(a.name);
    return { name: graph.add(dummy, {}, [graph.sorted({ name: high }), low]), rows: a.rows };
  },
  sortInCopies(graph, a, _, copies) {
    const dealer = graph.through(a.name, { distribute: true });
    return {
      name: graph.through(graph.add(sortRows, { keys: BY_KEY }, [dealer], { copies: `${copies}` })),
      rows: a.rows,
    };
  },
  lookup(graph, a, b, copies) {
    const source = graph.through(b.name);
    const settings = {
      source,
      keys: [{ field: 'k', lookupField: 'k' }],
      values: [{ name: 'k', rename: 'found', fallback: '-1', type: 'Integer' }],
    };
    const from = [graph.through(a.name, { distribute: true }), source];
    const keys = new Set(b.rows.map(([k]) => k));
    return {
      name: graph.select(graph.add(streamLookup, settings, from, { copies: `${copies}` }), 'k', 'found'),
      rows: a.rows.map(([k]) => [k, keys.has(k) ? k : -1n]),
      isSorted: a.isSorted && copies === 1,
    };
  },
  join: joining(mergeJoin, ([left, right]) => ({ left, right, leftKeys: BY_KEY, rightKeys: BY_KEY })),
  multiwayJoin: joining(transforms.multiwayMergeJoin, (from) => ({
    streams: named(...from),
    keys: from.map(() => ({ fields: 'k' })),
  })),
  append: uniting(transforms.append, ([tail, head]) => ({ head, tail })),
  schemaMerge: uniting(transforms.streamSchemaMerge, (from) => ({ streams: named(...from) })),
  sortedMerge: uniting(transforms.sortedMerge, () => ({ keys: BY_KEY }), true),
  sortedSchemaMerge: uniting(
    transforms.sortedSchemaMerge,
    (from) => ({ keys: BY_KEY, streams: named(...from) }),
    true,
  ),
  mergeCopies(graph, a, _, copies) {
    const dealer = graph.through(graph.sorted(a), { distribute: true });
    const name = graph.add(transforms.sortedMerge, { keys: BY_KEY }, [
      graph.through(dealer, { copies: `${copies}` }),
    ]);
    return { name, rows: a.rows, isSorted: true };
  },
  diff(graph, a, b) {
    const [reference, compare] = [graph.sorted(a), graph.sorted(b)];
    const name = graph.add(transforms.mergeRows, { reference, compare, keys: BY_KEY }, [reference, compare]);
    const unpaired = b.rows.map(([k]) => k);
    const deleted = a.rows.filter(([k]) => !unpaired.includes(k) || !unpaired.splice(unpaired.indexOf(k), 1));
    return {
      name: graph.select(name, 'k', 'k'),
      rows: [...b.rows, ...deleted].map(([k]) => [k, k]),
      isSorted: true,
    };
  },
  crossJoin(graph, a, b) {
    const one = graph.add(transforms.blocking, {}, [b.name]);
    const name = graph.add(transforms.joinRows, {}, [graph.through(a.name), one]);
    return { ...a, name: graph.select(name, 'k', 'v'), rows: b.rows.length > 0 ? a.rows : [] };
  },
  fuzzy(graph, a, b) {
    const source = graph.add(transforms.sampleRows, { ranges: '1..3' }, [b.name]);
    const name = graph.add(transforms.fuzzyMatch, { source, field: 'k', lookupField: 'k' }, [
      graph.through(a.name),
      source,
    ]);
    return { ...a, name: graph.select(name, 'k', 'v') };
  },
  wait: (graph, a, b) => ({
    ...a,
    name: graph.add(transforms.blockUntilFinished, { awaited: named(b.name) }, [a.name]),
  }),
  switchAndAppend(graph, a) {
    const name = graph.add(transforms.switchCase, { field: 'v', type: 'Integer' }, [a.name]);
    const [head, tail] = [graph.through(name), graph.through(name)];
    Object.assign(graph.nodes[name][1], { cases: [{ value: '4', target: head }], otherwise: tail });
    return { name: graph.add(transforms.append, { head, tail }, [head, tail]), rows: a.rows };
  },
  sumInPartitions(graph, a) {
    const sums = graph.add(groupBy, SUMS, [graph.sorted(a)]);
    graph.partitioned.push(sums);
    return {
      name: graph.add(transforms.sortedMerge, { keys: BY_KEY }, [sums]),
      rows: sumsOf(a.rows),
      isSorted: true,
    };
  },
};

/** What `buildGraph` takes. `from` counts back from the latest stream. */
export const graphRecipes = fc.record({
  sources: fc.array(fc.constantFrom(400, 150, 1, 0), { minLength: 1, maxLength: 2 }),
  steps: fc.array(
    fc.record({
      kind: fc.constantFrom(...Object.keys(STEPS), 'lookup', 'lookup', 'join', 'join'),
      from: fc.tuple(fc.nat(3), fc.nat(7)),
      copies: fc.constantFrom(1, 1, 2, 3),
    }),
    { minLength: 2, maxLength: 7 },
  ),
});

export function buildGraph({ sources, steps }) {
  const graph = new Graph();
  const streams = sources.map((size) => graph.source(size));
  for (const { kind, from, copies } of steps) {
    const [a, b] = from.map((back) => streams.at(-1 - (back % streams.length)));
    streams.push(a.rows.length + b.rows.length > MOST_ROWS ? a : STEPS[kind](graph, a, b, copies));
  }
  const flow = graph.partitioned.reduce(
    (flow, name) =>
      editNodeSettings(flow, name, PARTITIONING_SCHEMA, { method: 'ModPartitioner', field: 'k' }),
    pipelineOf(graph.nodes, graph.hops),
  );
  return { flow, substitutes: graph.substitutes, streams };
}
