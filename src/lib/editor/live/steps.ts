// The transforms that a column's menu adds.
import type { Batch } from '$lib/data/batch';
import { emptyCondition, type ConditionConstant } from '$lib/data/condition';
import { textFormatter } from '$lib/data/convert';
import { appendFields, isNumeric, makeField, type Field, type ValueType } from '$lib/data/field';
import { catalogue } from '$lib/look/declarations';
import { freePlace, NODE_SPACING } from '$lib/look/geometry';
import { addHop, spliceIntoHop } from '$lib/look/hops';
import { addNode, editNode, sameName } from '$lib/model/flow/edit';
import { findNode, freeNodeName, type Pipeline } from '$lib/model/flow/flow';
import type { Settings } from '$lib/model/settings/setting';

export interface Step {
  readonly type: string;
  readonly name: string;
  readonly settings: Settings;
}

/** After `from`, and into its hop to `to` if there is one. */
export interface StepPlace {
  readonly from: string;
  readonly to?: string;
}

const LONGEST_VALUE = 24;
const KEY_NAME = /(^|[^a-z])(id|key|code|year|no|zip)$/i;
/** They lose nothing, unlike a field's own mask. */
const EXACT_MASKS: Partial<Record<ValueType, string>> = {
  Integer: '0',
  Number: `0.${'#'.repeat(40)}`,
  BigNumber: `0.${'#'.repeat(40)}`,
  Date: 'yyyy/MM/dd HH:mm:ss.SSS',
  Timestamp: 'yyyy/MM/dd HH:mm:ss.SSSSSSSSS',
};

export function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

export function filterStep(rows: Batch, row: number, column: number, negated: boolean): Step {
  const { name, type } = rows.fields[column];
  const value = rows.lenient.value(row, column);
  const mask = EXACT_MASKS[type] ?? '';
  const text = textFormatter(makeField(name, type, { mask }))(value) ?? '';
  const constant: ConditionConstant = {
    name: 'constant',
    type,
    text,
    mask,
    length: -1,
    precision: -1,
    isNull: false,
  };
  const test =
    value === null ? { function: negated ? 'IS NOT NULL' : 'IS NULL' } : { function: '=', constant, negated };
  return {
    type: 'FilterRows',
    name: `${name} is ${negated ? 'not ' : ''}${value === null ? 'null' : shortened(text).trim()}`,
    settings: { condition: { ...emptyCondition(), leftField: name, ...test } },
  };
}

export function sortStep({ name }: Field, ascending: boolean): Step {
  return { type: 'SortRows', name: `Sort by ${name}`, settings: { keys: [{ name, ascending }] } };
}

export function dropStep({ name }: Field): Step {
  return { type: 'SelectValues', name: `Drop ${name}`, settings: { remove: [{ name }] } };
}

export function renameStep({ name }: Field, rename: string): Step {
  return { type: 'SelectValues', name: `Rename ${name}`, settings: { change: [{ name, rename }] } };
}

export function typeStep(
  { name }: Field,
  format: { type: ValueType; mask: string; decimal: string; grouping: string },
): Step {
  return {
    type: 'SelectValues',
    name: `${name} as ${format.type}`,
    settings: { change: [{ name, ...format }] },
  };
}

export function trimStep({ name }: Field): Step {
  return {
    type: 'StringOperations',
    name: `Trim ${name}`,
    settings: { operations: [{ source: name, trim: 'both' }] },
  };
}

/** Counts the rows, and sums each number that is not named like a key. */
export function groupStep({ name }: Field, fields: readonly Field[]): Step {
  const summed = fields.filter(
    (one) =>
      one.name !== name &&
      isNumeric(one.type) &&
      !KEY_NAME.test(one.name.replace(/(?<=[a-z])(?=[A-Z])/g, '_')),
  );
  const aggregates = [
    {
      name: appendFields([makeField(name, 'String')], makeField('rows', 'Integer'))[1].name,
      kind: 'COUNT_ANY',
      subject: name,
    },
    ...summed.map((one) => ({ name: `${one.name}_sum`, kind: 'SUM', subject: one.name })),
  ];
  return { type: 'MemoryGroupBy', name: `Per ${name}`, settings: { groups: [{ name }], aggregates } };
}

/** With no `to`, it starts a branch that gets a copy of the rows. What follows it moves aside. */
export async function withStep(
  pipeline: Pipeline,
  { from, to }: StepPlace,
  step: Step,
): Promise<{ pipeline: Pipeline; name: string }> {
  await catalogue.load('pipeline', [step.type]);
  const name = freeNodeName(pipeline, step.name);
  const source = findNode(pipeline, from)!;
  const next = to === undefined ? undefined : findNode(pipeline, to)!;
  const wanted = { x: source.x + NODE_SPACING.x, y: next?.y ?? source.y };
  if (next && next.x > source.x && next.x < wanted.x + NODE_SPACING.x)
    for (const node of pipeline.nodes.filter(({ x }) => x >= next.x))
      pipeline = editNode(pipeline, node.name, { x: node.x + NODE_SPACING.x });
  const place = freePlace(pipeline, wanted);
  pipeline = addNode(pipeline, catalogue.transforms.get(step.type)!, { name, ...place }, step.settings);
  if (to !== undefined) return { pipeline: spliceIntoHop(pipeline, name, { from, to }) as Pipeline, name };
  if (pipeline.hops.some((hop) => sameName(hop.from, from)))
    pipeline = editNode(pipeline, from, { distribute: false });
  return { pipeline: addHop(pipeline, { from, to: name }), name };
}
