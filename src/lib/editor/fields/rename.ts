// Renaming a field where it is made, and in all that uses it after that.
import { findField, type Field } from '$lib/data/field';
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import { editNodeSettings } from '$lib/model/flow/edit';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import type { Settings, TextRole, TextSetting } from '$lib/model/settings/setting';
import { hopsInto, withDownstream, withUpstream } from '../operations/reach';
import { mapFieldTexts, mentions, textsByLine } from './field-texts';

/** With the fields that it takes other files to tell. */
export type LayoutOf = (pipeline: Pipeline) => Promise<PipelineLayout>;

/** A place that may still need the old name changed. */
export interface Mention {
  readonly transform: string;
  readonly place: string;
  readonly excerpt: string;
}

export interface Renamed {
  readonly pipeline: Pipeline;
  readonly followers: readonly string[];
  readonly mentions: readonly Mention[];
}

const FREE_TEXT: readonly (TextRole | undefined)[] = ['code', 'multiline', undefined];

/** Renames a field of a transform's output in the setting that gave it its name. Undefined if none did. */
export async function renameAtOrigin(
  before: PipelineLayout,
  transform: string,
  [old, name]: readonly [string, string],
  layoutOf: LayoutOf,
): Promise<Renamed | undefined> {
  const node = findNode(before.pipeline, transform)!;
  const source = hopsInto(before, transform)
    .toSorted((a, b) => Number(a.isInfo) - Number(b.isInfo))
    .find((edge) => before.fieldsOn(edge).some((field) => field.name === old));
  // Where it does not come in, a later line of the same transform may use it.
  const roles: (TextRole | undefined)[] = source ? ['new-field'] : ['new-field', 'input-field'];
  const edited = withTexts(before, node, (text, { role }) =>
    text === old && roles.includes(role) ? name : text,
  );
  const output = edited === before.pipeline ? [] : (await layoutOf(edited)).of(transform).output;
  if (renamesBetween(before.of(transform).output, output).get(old) !== name)
    return source && renameAtOrigin(before, source.from, [old, name], layoutOf);
  const followed = await followRenames(before, edited, transform, layoutOf);
  const own = mentionsIn(await layoutOf(followed.pipeline), transform, [old], ['code']);
  return { ...followed, mentions: [...own, ...followed.mentions] };
}

/** `edited` differs from `before` in the names that `origin` gives its fields. */
export async function followRenames(
  before: PipelineLayout,
  edited: Pipeline,
  origin: string,
  layoutOf: LayoutOf,
): Promise<Renamed> {
  const later = withDownstream(before, origin);
  let layout = await layoutOf(edited);
  const [followers, found]: [string[], Mention[]] = [[], []];
  for (const name of withUpstream(before, later).filter((one) => one !== origin && later.has(one))) {
    const hops = hopsInto(before, name).map((edge) => ({
      edge,
      renames: renamesBetween(before.fieldsOn(edge), layout.fieldsOn(edge)),
    }));
    const olds = hops.flatMap(({ renames }) => [...renames.keys()]);
    if (olds.length === 0) continue;
    const node = findNode(layout.pipeline, name)!;
    const settings = layout.settingsOf(node);
    const pipeline = withTexts(layout, node, (text, setting) => {
      if (setting.role !== 'input-field') return text;
      for (const { edge, renames } of hops.filter(({ edge }) =>
        isStreamOf(setting, settings, edge, before),
      )) {
        const fields = before.fieldsOn(edge);
        const field = fields[findField(fields, text)];
        if (field) return renames.get(field.name) ?? text;
      }
      return text;
    });
    const hasFollowed = pipeline !== layout.pipeline;
    if (hasFollowed) followers.push(name);
    if (hasFollowed) layout = await layoutOf(pipeline);
    const own = mentionsIn(layout, name, olds, FREE_TEXT);
    found.push(...unfollowedStreams(before, layout, name, olds));
    found.push(...(own.length > 0 ? own : risksIn(before, layout, node, hasFollowed)));
  }
  return { pipeline: layout.pipeline, followers, mentions: found };
}

/** By place, since a clash of names makes one rename cause another. */
export function renamesBetween(before: readonly Field[], after: readonly Field[]): Map<string, string> {
  if (before.length !== after.length) return new Map();
  return new Map(before.map(({ name }, at) => [name, after[at].name] as const).filter(([a, b]) => a !== b));
}

function withTexts(
  layout: PipelineLayout,
  node: TransformNode,
  change: (text: string, setting: TextSetting) => string,
): Pipeline {
  const schema = layout.declarationOf(node)?.settings ?? {};
  const settings = layout.settingsOf(node);
  const changed = Object.entries(mapFieldTexts(schema, settings, change)).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(settings[name]),
  );
  return editNodeSettings(layout.pipeline, node.name, schema, Object.fromEntries(changed));
}

function isStreamOf({ of }: TextSetting, settings: Settings, edge: Edge, layout: PipelineLayout): boolean {
  const named = of && settings[of];
  if (typeof named === 'string' && named) return findNode(layout.pipeline, named)?.name === edge.from;
  return named ? edge.isInfo : !edge.isInfo || hopsInto(layout, edge.to).every(({ isInfo }) => isInfo);
}

function mentionsIn(
  layout: PipelineLayout,
  transform: string,
  olds: readonly string[],
  roles: readonly (TextRole | undefined)[],
): Mention[] {
  const node = findNode(layout.pipeline, transform)!;
  return textsByLine(layout.declarationOf(node)?.settings ?? {}, layout.settingsOf(node))
    .flat()
    .filter(({ setting }) => roles.includes(setting.role))
    .flatMap(({ text, setting }) =>
      text
        .split('\n')
        .filter((line) => olds.some((old) => mentions(line, old)))
        .map((line) => ({ transform, place: setting.label, excerpt: line.trim() })),
    );
}

/** Where streams are united or compared, their fields are matched by name. A join keeps them apart. */
function unfollowedStreams(
  before: PipelineLayout,
  after: PipelineLayout,
  transform: string,
  olds: readonly string[],
): Mention[] {
  const all = hopsInto(after, transform);
  const peers = all.every(({ isInfo }) => isInfo) ? all : all.filter(({ isInfo }) => !isInfo);
  const has = (fields: readonly Field[], name: string): boolean =>
    fields.some((field) => field.name === name);
  return olds
    .filter((old) => peers.length > 1 && !has(before.of(transform).output, `${old}_1`))
    .flatMap((old) =>
      peers
        .filter((hop) => has(after.fieldsOn(hop), old))
        .map(({ from }) => ({
          transform,
          place: 'Other stream',
          excerpt: `The rows from '${from}' still have '${old}'.`,
        })),
    );
}

function risksIn(
  before: PipelineLayout,
  after: PipelineLayout,
  node: TransformNode,
  hasFollowed: boolean,
): Mention[] {
  const transform = node.name;
  const declaration = after.declarationOf(node);
  const { problem } = after.of(transform);
  if (!declaration) return [{ transform, place: node.type, excerpt: 'Sluice cannot read its settings.' }];
  if (problem && !before.of(transform).problem)
    return [{ transform, place: 'Problem', excerpt: problem.message }];
  const table = Object.values(declaration.settings).find(
    (one) => one.kind === 'text' && one.role === 'table',
  );
  return table && declaration.writes && !hasFollowed
    ? [{ transform, place: table.label, excerpt: 'It may write each field to the column of its name.' }]
    : [];
}
