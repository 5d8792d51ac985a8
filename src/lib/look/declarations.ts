// What the editor asks of the catalogue.
import type { Declaration } from '$lib/engine/plugin/declaration';
import { summaryOf, type Summary } from '$lib/engine/plugin/summary';
import type { SchemaLookup } from '$lib/model/flow/edit';
import type { FlowKind, FlowNode } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import type { Settings } from '$lib/model/settings/setting';
import { standardCatalogue } from '$lib/workers/catalogue';
import { CircleHelp, Network, Waypoints, type IconNode } from 'lucide';

export const catalogue = standardCatalogue;

export const FLOW_ICONS: Readonly<Record<FlowKind, IconNode>> = { pipeline: Waypoints, workflow: Network };

/** In the order that the search lists them, with their colours. Others follow, with a colour from their name. */
const CATEGORY_HUES: Readonly<Record<string, number>> = {
  General: 217,
  Input: 160,
  Output: 24,
  Transform: 217,
  Flow: 268,
  Statistics: 330,
  Lookup: 192,
  Joins: 192,
  Mapping: 268,
  Utility: 42,
};

export function declarationOf(kind: FlowKind, node: FlowNode): Declaration | undefined {
  return catalogue.of(kind).get(node.type);
}

export function schemasOf(kind: FlowKind): SchemaLookup {
  return (type) => catalogue.of(kind).get(type)?.settings;
}

export function settingsOf(kind: FlowKind, node: FlowNode): Settings {
  return readSettings(declarationOf(kind, node)?.settings ?? {}, node.element);
}

export function summariesInOrder(kind: FlowKind): Summary[] {
  const known = Object.keys(CATEGORY_HUES);
  const rank = ({ category }: Summary): number => (known.indexOf(category) + 1 || known.length + 1) - 1;
  return catalogue
    .summaries(kind)
    .toSorted(
      (a, b) => rank(a) - rank(b) || a.category.localeCompare(b.category) || a.name.localeCompare(b.name),
    );
}

export interface Look {
  readonly icon: IconNode;
  readonly hue: number;
}

export function lookOf(declaration: Pick<Declaration, 'icon' | 'category'> | undefined): Look {
  if (!declaration) return { icon: CircleHelp, hue: 0 };
  const { icon, category } = declaration;
  const fromName = [...category].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 300, 0) + 30;
  return { icon, hue: CATEGORY_HUES[category] ?? fromName };
}

export function takesHops(kind: FlowKind, type: string): boolean {
  return summaryFor(kind, type)?.takesHops ?? true;
}

export function hasMainInput(kind: FlowKind, type: string): boolean {
  return summaryFor(kind, type)?.hasMainInput ?? true;
}

function summaryFor(kind: FlowKind, type: string): Summary | undefined {
  const declaration = catalogue.of(kind).get(type);
  return declaration && summaryOf(kind, declaration);
}
