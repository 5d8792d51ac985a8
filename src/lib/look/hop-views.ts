// How each hop is drawn, on the canvas and on paper.
import { sameName } from '$lib/model/flow/edit';
import type { Flow, FlowNode, Pipeline, TransformNode } from '$lib/model/flow/flow';
import { Check, Copy, Info, Lock, X, type IconNode } from 'lucide';
import { hopTypeOf, type HopEnds, type HopType } from './hops';
import { errorHandlingOf, portsOf } from './ports';

export type HopTone = 'plain' | 'info' | 'error' | HopType;

export interface HopView extends HopEnds {
  readonly enabled: boolean;
  readonly tone: HopTone;
  /** The named output and input that it joins. */
  readonly label: string;
  /** Whether its source gives every row to each of several hops. */
  readonly copies: boolean;
  readonly hasOpposite: boolean;
}

const TONE_ICONS: Partial<Record<HopTone, IconNode>> = {
  unconditional: Lock,
  success: Check,
  failure: X,
  error: X,
  info: Info,
};

export function hopIcon({ tone, copies }: HopView): IconNode | undefined {
  return TONE_ICONS[tone] ?? (copies ? Copy : undefined);
}

export function hopKey({ from, to }: HopEnds): string {
  return JSON.stringify([from, to]);
}

/** Each hop once, under the names that its nodes really have. One that names no node is left out. */
export function hopViews(flow: Flow): HopView[] {
  const nodes = new Map<string, FlowNode>(flow.nodes.map((node) => [node.name.toLowerCase(), node]));
  const views = new Map<string, HopView>();
  for (const hop of flow.hops) {
    const [source, target] = [nodes.get(hop.from.toLowerCase()), nodes.get(hop.to.toLowerCase())];
    if (!source || !target) continue;
    const look =
      flow.kind === 'pipeline'
        ? pipelineLook(flow, source as TransformNode, target as TransformNode)
        : { tone: hopTypeOf(hop), label: '', copies: false };
    const view = { from: source.name, to: target.name, enabled: hop.enabled, hasOpposite: false, ...look };
    views.set(hopKey(view), view);
  }
  return [...views.values()].map((view) => ({
    ...view,
    hasOpposite: views.has(hopKey({ from: view.to, to: view.from })),
  }));
}

function pipelineLook(
  pipeline: Pipeline,
  source: TransformNode,
  target: TransformNode,
): Pick<HopView, 'tone' | 'label' | 'copies'> {
  const labels = (node: TransformNode, wanted: string, otherEnd: string): string =>
    portsOf(node)
      .filter(({ role, other }) => role === wanted && sameName(other, otherEnd))
      .map(({ label }) => label)
      .join(', ');
  const handling = errorHandlingOf(pipeline, source.name);
  const isError = !!handling && sameName(handling.target, target.name);
  const output = isError ? 'Errors' : labels(source, 'target', target.name);
  const input = labels(target, 'info', source.name);
  const branches = (): number =>
    pipeline.hops.filter(({ from, enabled }) => enabled && sameName(from, source.name)).length;
  return {
    tone: isError ? 'error' : input ? 'info' : 'plain',
    label: [output, input].filter(Boolean).join(' → '),
    copies: !output && !source.distribute && branches() > 1,
  };
}
