import { UserError } from '$lib/data/errors';
import { UnknownFieldError, type Field } from '$lib/data/field';
import { removeNodes } from '$lib/model/flow/edit';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { Withheld } from '../confinement';
import { failureAt, RunFailure } from '../failure';
import { Stopped } from '../gate';
import type { Call } from '../plugin/call';
import type { Surroundings } from '../plugin/transform';
import { wholeNumber } from '../resolve-settings';
import type { Breakpoint, Substitute, Trial } from '../run-types';
import type { Variables } from '../variables';
import { checkGraph, runningTransforms, transformProblem } from './check';
import type { PipelinePlan, TransformPlan } from './executor';
import { PipelineLayout } from './layout';
import { planLinks } from './links';
import { planPartitioning } from './partitioning';

const MAX_COPIES = 1000;

export interface PlanOptions extends Surroundings {
  readonly path: string;
  readonly variables: Variables;
  readonly streams?: Pick<Call, 'fed' | 'tapped'>;
  readonly substitutes?: Readonly<Record<string, Substitute>>;
  /** Those among the bypassed that are so because they write. */
  readonly skipped?: readonly string[];
  readonly trial?: Trial;
  readonly breakpoints?: readonly Breakpoint[];
  /** Planning then goes on past a transform that cannot run, and leaves it out. */
  readonly onProblem?: (node: TransformNode, error: unknown) => void;
  readonly sampleRows?: (transform: string) => number;
}

/** Checks a pipeline, and works out its copies, links and fields. Throws the first reason why it cannot run. */
export async function planGraph(
  stored: Pipeline,
  options: PlanOptions,
): Promise<Pick<PipelinePlan, 'transforms' | 'links'>> {
  const nameOf = (name: string): string => {
    const node = findNode(stored, name);
    if (!node) throw new UserError(`There is no transform called '${name}' in ${options.path}.`);
    return node.name;
  };
  const { fed, tapped } = options.streams ?? {};
  const tappedName = tapped && nameOf(tapped);
  const substitutes = new Map<string, Substitute | 'fed'>(
    Object.entries(options.substitutes ?? {}).map(([name, substitute]) => [nameOf(name), substitute]),
  );
  if (fed) substitutes.set(nameOf(fed.transform), 'fed');
  const removed = [...substitutes.keys()].filter((name) => substitutes.get(name) === 'remove');
  const pipeline = removed.length > 0 ? removeNodes(stored, removed, () => undefined) : stored;
  const layout = new PipelineLayout(
    pipeline,
    options.catalogue,
    options.variables,
    new Set(substitutes.keys()),
  );
  checkGraph(pipeline, layout, options.path);

  const transforms: TransformPlan[] = [];
  const unknown = new Set<string>();
  let isWhole = true;
  for (const node of upstreamFirst(runningTransforms(pipeline), layout)) {
    try {
      const standIn = substitutes.get(node.name) as TransformPlan['standIn'];
      const problem = standIn ? undefined : transformProblem(pipeline, layout, node);
      if (problem) throw new UserError(problem);
      const upstream = layout.edges.filter(({ to }) => to === node.name).map(({ from }) => from);
      const inputUnknown = upstream.some((name) => unknown.has(name));
      const planned = await planTransform(node, standIn, inputUnknown, layout, options);
      transforms.push({ ...planned, isTapped: node.name === tappedName });
      if (planned.fieldsUnknown) unknown.add(node.name);
    } catch (error) {
      if (error instanceof Stopped && !(error instanceof Withheld)) throw error;
      if (!options.onProblem)
        throw new RunFailure(failureAt({ file: options.path, noun: 'Transform', node: node.name }, error));
      options.onProblem(node, error);
      unknown.add(node.name);
      isWhole = false;
    }
  }
  return { transforms, links: isWhole ? planLinks(pipeline, layout, transforms) : [] };
}

async function planTransform(
  node: TransformNode,
  standIn: TransformPlan['standIn'],
  inputUnknown: boolean,
  layout: PipelineLayout,
  options: PlanOptions,
): Promise<Omit<TransformPlan, 'isTapped'>> {
  const { name, type, distribute } = node;
  let fieldsUnknown = inputUnknown;
  let missing: Error | undefined;
  let blankFields: readonly Field[] | undefined;
  if (standIn === 'fed') {
    layout.setOutput(name, options.streams!.fed!.fields);
  } else if (typeof standIn === 'string') {
    if (options.skipped?.includes(name)) blankFields = fieldsAddedBy(node, layout);
    layout.setOutput(name, blankFields?.length ? [...layout.contextOf(node).input, ...blankFields] : 'input');
  } else if (standIn && 'hops' in standIn) {
    layout.setHops(name, new Map(Array.from(standIn.hops, ([to, { shape }]) => [to, shape.fields])));
    fieldsUnknown = false;
  } else if (standIn) {
    layout.setOutput(name, standIn.shape.fields);
  } else {
    const discovered = await layout
      .declarationOf(node)
      ?.discoverFields?.({ ...options, ...layout.contextOf(node) })
      .catch((error) => {
        if (!inputUnknown || !(error instanceof UnknownFieldError)) throw error;
        missing = error;
      });
    if (discovered === 'unknown') fieldsUnknown = true;
    else if (discovered) layout.setOutput(name, discovered);
  }
  const { input, output, errorHop, problem = missing } = layout.of(name);
  const waits = inputUnknown && problem instanceof UnknownFieldError;
  if (problem && !waits) throw problem;
  const isSingle = standIn && standIn !== 'bypass';
  const partitioning = isSingle ? undefined : await planPartitioning(node, options, MAX_COPIES);
  const copies = isSingle
    ? 1
    : (partitioning?.ids.length ?? wholeNumber(options.variables.resolve(node.copies), 'Copies', 1));
  const rowLimit = options.trial?.rowLimits.get(name);
  if (copies < 1 || copies > MAX_COPIES)
    throw new UserError(`'Copies' must be from 1 to ${MAX_COPIES}, not ${copies}.`);
  return {
    name,
    type,
    settings: layout.settingsOf(node),
    standIn,
    blankFields,
    copies,
    partitioning,
    distribute,
    inputFields: input,
    outputFields: output,
    fieldsUnknown,
    problem: problem?.message,
    errorHop,
    sampleRows: rowLimit ?? options.sampleRows?.(name) ?? 0,
    rowLimit,
    breakpoint: options.breakpoints?.find(({ transform }) => transform === name),
  };
}

/** None where it does more than add to its input, or is not yet set up. */
function fieldsAddedBy(node: TransformNode, layout: PipelineLayout): readonly Field[] {
  try {
    const context = layout.contextOf(node);
    const output = layout.declarationOf(node)?.fields?.(context) ?? [];
    const keepsInput = context.input.every(({ name }, index) => output[index]?.name === name);
    return keepsInput ? output.slice(context.input.length) : [];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function upstreamFirst(nodes: readonly TransformNode[], layout: PipelineLayout): TransformNode[] {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const ordered = new Set<TransformNode>();
  const visit = (node: TransformNode): void => {
    if (ordered.has(node)) return;
    for (const edge of layout.edges) if (edge.to === node.name) visit(byName.get(edge.from)!);
    ordered.add(node);
  };
  nodes.forEach(visit);
  return [...ordered];
}
