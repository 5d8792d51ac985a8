// What differs between two versions of a pipeline or workflow. Where things stand on the canvas does not count.
import type { Condition } from '$lib/data/condition';
import { isSecretName } from '$lib/engine/variables';
import { declarationOf, settingsOf } from '$lib/look/declarations';
import { hopKey, hopViews, type HopView } from '$lib/look/hop-views';
import { errorHandlingOf } from '$lib/look/ports';
import { FLOW_FORMATS, type Flow, type FlowNode } from '$lib/model/flow/flow';
import { ERROR_HANDLING_SCHEMA, PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import { readSettings } from '$lib/model/settings/read';
import type { Schema, Setting, Settings } from '$lib/model/settings/setting';
import { initialSettings, sameValue } from '$lib/model/settings/values';
import { leavesOf } from '../search/leaves';

export type Change = 'added' | 'removed' | 'changed' | 'same';

/** A table's lines that both have are left out. */
export interface Difference {
  readonly label: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface Comparison {
  readonly nodes: readonly {
    readonly node: FlowNode;
    readonly change: Change;
    readonly differences: readonly Difference[];
  }[];
  readonly hops: readonly { readonly hop: HopView; readonly change: Change }[];
  /** Of the file's own properties, and its notes. */
  readonly differences: readonly Difference[];
}

/** The declarations of both must be loaded. */
export function compareFlows(before: Flow, after: Flow): Comparison {
  const pairs = pairNodes(before, after);
  const olds = new Set(pairs.values());
  const renamed = new Map([...pairs].map(([node, old]) => [old.name, node.name]));
  const nodes = [
    ...after.nodes.map((node) => {
      const old = pairs.get(node);
      const differences = old ? nodeDifferences([before, old], [after, node]) : [];
      const change: Change = !old ? 'added' : differences.length > 0 ? 'changed' : 'same';
      return { node, change, differences };
    }),
    ...before.nodes
      .filter((node) => !olds.has(node))
      .map((node) => ({ node, change: 'removed' as const, differences: [] })),
  ];
  const oldHops = new Map(
    hopViews(before)
      .map((hop) => ({ ...hop, from: renamed.get(hop.from) ?? hop.from, to: renamed.get(hop.to) ?? hop.to }))
      .map((hop) => [hopKey(hop), hop]),
  );
  const hops = hopViews(after).map((hop): Comparison['hops'][number] => {
    const old = oldHops.get(hopKey(hop));
    oldHops.delete(hopKey(hop));
    return {
      hop,
      change: !old ? 'added' : old.enabled === hop.enabled && old.tone === hop.tone ? 'same' : 'changed',
    };
  });
  const notes = linesDifference(
    'Notes',
    ...([before, after].map((flow) => flow.notes.map(({ text }) => text)) as [string[], string[]]),
  );
  return {
    nodes,
    hops: [...hops, ...[...oldHops.values()].map((hop) => ({ hop, change: 'removed' as const }))],
    differences: [...differencesIn(FLOW_FORMATS[after.kind].schema, { ...before }, { ...after }), ...notes],
  };
}

/** By name, or else where only the name differs. */
function pairNodes(before: Flow, after: Flow): Map<FlowNode, FlowNode> {
  const pairs = new Map<FlowNode, FlowNode>();
  const left = new Set<FlowNode>(before.nodes);
  const isRenamed = (a: FlowNode, b: FlowNode): boolean =>
    sameValue(settingsOf(before.kind, a), settingsOf(after.kind, b)) &&
    !after.nodes.some(({ name }) => name === a.name);
  for (const isSame of [(a: FlowNode, b: FlowNode) => a.name === b.name, isRenamed]) {
    for (const node of after.nodes) {
      const old = pairs.has(node)
        ? undefined
        : [...left].find((one) => one.type === node.type && isSame(one, node));
      if (old && left.delete(old)) pairs.set(node, old);
    }
  }
  return pairs;
}

function nodeDifferences(...sides: [[Flow, FlowNode], [Flow, FlowNode]]): Difference[] {
  const [, [{ kind }, node]] = sides;
  const among = (schema: Schema, read: (flow: Flow, node: FlowNode) => Settings): Difference[] =>
    differencesIn(schema, read(...sides[0]), read(...sides[1]));
  const stored = (schema: Schema): Difference[] =>
    among(schema, (_, { element }) => readSettings(schema, element));
  const declared = declarationOf(kind, node)?.settings;
  const raw = ([, { element }]: [Flow, FlowNode]): string[] =>
    leavesOf(element)
      .filter(({ path }) => !/^(name|description|(GUI\/)?[xy]loc)$/.test(path))
      .map(({ path, text }) => `${path}: ${isSecretName(path) ? '••••' : text}`);
  const handling = (flow: Flow, { name }: FlowNode): Settings =>
    (flow.kind === 'pipeline' && errorHandlingOf(flow, name)) || initialSettings(ERROR_HANDLING_SCHEMA);
  return [
    ...stored(FLOW_FORMATS[kind].nodeSchema),
    ...(declared ? stored(declared) : linesDifference('Settings', raw(sides[0]), raw(sides[1]))),
    ...(kind === 'pipeline'
      ? [...stored(PARTITIONING_SCHEMA), ...among(ERROR_HANDLING_SCHEMA, handling)]
      : []),
  ];
}

function differencesIn(schema: Schema, before: Settings, after: Settings): Difference[] {
  return Object.entries(schema)
    .filter(([name, { hidden }]) => !hidden && !sameValue(before[name], after[name]))
    .flatMap(([name, setting]) => {
      const [was, is] = [before, after].map((values) => linesOf(setting, values[name]));
      // A secret, or a cell that is not shown, has changed.
      return sameValue(was, is)
        ? [{ label: setting.label, before: was, after: is }]
        : linesDifference(setting.label, was, is);
    });
}

function linesDifference(label: string, was: readonly string[], is: readonly string[]): Difference[] {
  if (sameValue(was, is)) return [];
  const [before, after] = [
    was.filter((line) => !is.includes(line)),
    is.filter((line) => !was.includes(line)),
  ];
  return [before.length + after.length > 0 ? { label, before, after } : { label, before: was, after: is }];
}

function linesOf(setting: Setting, value: unknown): string[] {
  if (setting.kind === 'flag') return [value ? 'Yes' : 'No'];
  if (setting.kind === 'choice') return [setting.options[value as string] ?? String(value)];
  if (setting.kind === 'condition') return [conditionText(value as Condition)];
  if (setting.kind === 'text' && setting.role === 'secret') return [value ? '••••' : ''];
  if (setting.kind !== 'table') return value === '' ? [] : String(value).split('\n');
  return (value as Settings[]).flatMap((row) =>
    Object.entries(setting.columns)
      .filter(([name, column]) => !column.hidden && !sameValue(row[name], column.initial))
      .map(([name, column]) => `${column.label}: ${linesOf(column, row[name]).join('\n')}`)
      .join(', ')
      .split('\n'),
  );
}

function conditionText({
  negated,
  leftField,
  function: test,
  rightField,
  constant,
  children,
}: Condition): string {
  const text =
    children.length > 0
      ? children
          .map((child, at) => `${at > 0 ? ` ${child.operator} ` : ''}(${conditionText(child)})`)
          .join('')
      : [leftField, test, rightField || (constant && `'${constant.text}'`)].filter(Boolean).join(' ');
  return negated ? `NOT ${text}` : text;
}

export function textDifferences(before: string, after: string): Difference[] {
  return linesDifference('Lines', before.split(/\r?\n/), after.split(/\r?\n/));
}
