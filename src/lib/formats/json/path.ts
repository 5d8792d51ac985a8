// Evaluating a JSONPath.
import { PATH_FUNCTIONS } from './path-functions';
import { OPERATORS } from './path-operators';
import type { JsonPath, Operand, Step, Test } from './path-syntax';
import type { ListPlace } from './stream';
import type { Json } from './value';

export interface PathScope {
  readonly root: Json;
  /** Whether an object that lacks the last key gives a null, and not nothing. */
  readonly missingIsNull: boolean;
}

/** Whether the step gives one value at most. */
function isDefinite(step: Step): boolean {
  if (step.kind === 'keys') return step.keys.length === 1;
  return step.kind === 'function' || (step.kind === 'indexes' && step.indexes.length === 1);
}

export function namesOneValue({ steps }: JsonPath): boolean {
  return steps.every(isDefinite);
}

/** The keys that the steps start with. */
export function leadingKeys(steps: readonly Step[]): string[] {
  const end = steps.findIndex((step) => step.kind !== 'keys' || !isDefinite(step));
  return steps.slice(0, end < 0 ? undefined : end).flatMap((step) => (step.kind === 'keys' ? step.keys : []));
}

/** Where paths all read `$.a.b[*]` and then one value of each item, the list and the steps within an item. */
export function sharedList(paths: readonly JsonPath[]): { place: ListPlace; rests: Step[][] } | undefined {
  const keys = leadingKeys(paths[0].steps);
  const rests = paths.map(({ steps }) => steps.slice(keys.length + 1));
  const fits = ({ steps }: JsonPath, index: number): boolean =>
    JSON.stringify(leadingKeys(steps)) === JSON.stringify(keys) &&
    steps[keys.length]?.kind === 'all' &&
    rests[index].every(
      (step) => isDefinite(step) && !(step.kind === 'function' && step.parameters.length > 0),
    );
  return paths.every(fits) ? { place: { keys }, rests } : undefined;
}

export function select(steps: readonly Step[], start: Json, scope: PathScope): Json[] {
  const found: Json[] = [];
  const visit = (value: Json, index: number): void => {
    if (index === steps.length) found.push(value);
    else follow(steps, index, value, scope, (next) => visit(next, index + 1));
  };
  const last = steps.at(-1);
  // After `..`, a function sums up all that was found.
  if (last?.kind === 'function' && steps.some(({ kind }) => kind === 'descend')) {
    const all = select(steps.slice(0, -1), start, { ...scope, missingIsNull: false });
    return select([last], all.flat(), scope);
  }
  visit(start, 0);
  return found;
}

/** For definite steps. Undefined where there is no such value. */
export function selectOne(steps: readonly Step[], start: Json, scope: PathScope): Json | undefined {
  const step = steps[0];
  if (steps.length !== 1 || step.kind !== 'keys') return select(steps, start, scope)[0];
  if (!(start instanceof Map)) return undefined;
  const member = start.get(step.keys[0]);
  return member === undefined && scope.missingIsNull ? null : member;
}

function membersOf(value: Json): Iterable<Json> {
  return value instanceof Map ? value.values() : Array.isArray(value) ? value : [];
}

function follow(
  steps: readonly Step[],
  index: number,
  value: Json,
  scope: PathScope,
  give: (next: Json) => void,
): void {
  const step = steps[index];
  const items = Array.isArray(value) ? value : [];
  const giveAny = (next: Json | undefined): void => void (next !== undefined && give(next));
  switch (step.kind) {
    case 'keys': {
      if (!(value instanceof Map)) return;
      const isLast = index === steps.length - 1;
      const keys = step.keys.filter((key) => value.has(key) || (isLast && scope.missingIsNull));
      if (isLast && step.keys.length > 1) give(new Map(keys.map((key) => [key, value.get(key) ?? null])));
      else for (const key of keys) give(value.get(key) ?? null);
      return;
    }
    case 'indexes':
      return step.indexes.forEach((at) => giveAny(items.at(at)));
    case 'slice':
      return items.slice(step.from, step.to).forEach((item) => give(item));
    case 'all':
      for (const member of membersOf(value)) give(member);
      return;
    case 'descend':
      return descend(value, give);
    case 'filter': {
      // `..` brings the items of a list by themselves.
      const candidates = value instanceof Map ? [value] : steps[index - 1]?.kind === 'descend' ? [] : items;
      for (const item of candidates) if (passes(step.test, item, scope)) give(item);
      return;
    }
    case 'function': {
      const parameters = step.parameters.map((operand) => valueOf(operand, value, scope) as Json);
      return giveAny(PATH_FUNCTIONS[step.name](value, parameters));
    }
  }
}

function descend(value: Json, give: (container: Json) => void): void {
  if (!(value instanceof Map) && !Array.isArray(value)) return;
  give(value);
  for (const member of membersOf(value)) descend(member, give);
}

function matchesOf({ isRelative, steps }: JsonPath, item: Json, { root }: PathScope): Json[] {
  return select(steps, isRelative ? item : root, { root, missingIsNull: false });
}

function valueOf(
  operand: Operand,
  item: Json,
  scope: PathScope,
): Extract<Operand, { value: unknown }>['value'] {
  if ('value' in operand) return operand.value;
  const found = matchesOf(operand.path, item, scope);
  return namesOneValue(operand.path) ? (found[0] ?? null) : found;
}

function passes(test: Test, item: Json, scope: PathScope): boolean {
  switch (test.kind) {
    case 'and':
      return test.tests.every((one) => passes(one, item, scope));
    case 'or':
      return test.tests.some((one) => passes(one, item, scope));
    case 'not':
      return !passes(test.tests[0], item, scope);
    case 'exists':
      return 'path' in test.operand
        ? matchesOf(test.operand.path, item, scope).length > 0
        : test.operand.value === true;
    case 'compare':
      return OPERATORS[test.operator](valueOf(test.left, item, scope), valueOf(test.right, item, scope));
  }
}
