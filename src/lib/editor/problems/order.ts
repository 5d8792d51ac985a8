// Rows that a transform needs sorted. The sample decides, since a file or a query may have them in order already.
import type { Batch } from '$lib/data/batch';
import { valueComparator } from '$lib/data/compare';
import { findField } from '$lib/data/field';
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import type { NeededOrder } from '$lib/engine/plugin/transform';
import { partitioningLabel } from '$lib/look/partitioning';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { identityOf } from '../grid/profile';
import { withStep } from '../live/steps';
import { hopsInto } from '../operations/reach';
import type { Problem } from './problem';

/** `rowsOn` gives nothing where the rows cannot be had. */
export async function orderProblems(
  layout: PipelineLayout,
  rowsOn: (hop: Edge) => Promise<Batch | undefined>,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const node of layout.pipeline.nodes) {
    for (const [hop, order] of ordersOf(layout, node)) {
      if (!isTellable(layout, hop, order)) continue;
      const rows = await rowsOn(hop);
      const row = rows && firstStray(rows.lenient, order);
      if (row) problems.push(unsorted(hop, order, row));
    }
  }
  return problems;
}

function ordersOf(layout: PipelineLayout, node: TransformNode): [Edge, NeededOrder][] {
  const declaration = layout.declarationOf(node);
  if (!declaration?.neededOrders || layout.of(node.name).problem) return [];
  return declaration
    .neededOrders(layout.contextOf(node).settings)
    .filter(({ keys }) => keys.length > 0)
    .flatMap((order) =>
      hopsInto(layout, node.name)
        .filter(
          ({ from }) => order.stream === undefined || findNode(layout.pipeline, order.stream)?.name === from,
        )
        .map((hop): [Edge, NeededOrder] => [hop, order]),
    );
}

/** A sample mixes the rows of several copies, and a sort on the very keys may mean its own rules of comparing. */
function isTellable(layout: PipelineLayout, { from, to }: Edge, { keys }: NeededOrder): boolean {
  const [sender, receiver] = [from, to].map((name) => findNode(layout.pipeline, name)!);
  const isSingle = (node: TransformNode): boolean =>
    /^1?$/.test(node.copies.trim()) && !partitioningLabel(node);
  const sorted = sender.type === 'SortRows' ? (layout.settingsOf(sender).keys as NeededOrder['keys']) : [];
  return isSingle(sender) && isSingle(receiver) && !keys.every(({ name }, at) => sorted[at]?.name === name);
}

/** From 1. */
function firstStray(rows: Batch, { keys, onlyGrouped }: NeededOrder): number | undefined {
  const columns = keys.map(({ name }) => findField(rows.fields, name));
  if (columns.includes(-1)) return undefined;
  const comparators = columns.map((at) => valueComparator(rows.fields[at], rows.fields[at]));
  const compare = (a: number, b: number): number => {
    for (const [index, at] of columns.entries()) {
      const order = comparators[index](rows.value(a, at), rows.value(b, at));
      // A join follows the direction that Sort rows gave the field.
      if (order !== 0) return (keys[index].ascending ?? !rows.fields[at].descending) ? order : -order;
    }
    return 0;
  };
  const keyOf = (row: number): string =>
    JSON.stringify(columns.map((at) => String(identityOf(rows.value(row, at)))));
  const ended = new Set<string>();
  for (let row = 1; row < rows.length; row++) {
    const order = compare(row - 1, row);
    if (order === 0) continue;
    if (onlyGrouped ? ended.add(keyOf(row - 1)).has(keyOf(row)) : order > 0) return row + 1;
  }
  return undefined;
}

function unsorted(hop: Edge, { keys }: NeededOrder, row: number): Problem {
  const names = keys.map(({ name }) => name).join(', ');
  const step = {
    type: 'SortRows',
    name: `Sort by ${names}`,
    settings: { keys: keys.map(({ name, ascending = true }) => ({ name, ascending })) },
  };
  return {
    node: hop.to,
    level: 'warning',
    isFromRows: true,
    message: `It needs its rows sorted by ${names}, and row ${row} from '${hop.from}' is out of order.`,
    fix: {
      label: 'Add Sort rows',
      edit: async (flow) => (await withStep(flow as Pipeline, hop, step)).pipeline,
    },
  };
}
