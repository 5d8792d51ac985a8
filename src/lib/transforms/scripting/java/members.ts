// How a class's members are declared, and how the one that a call means is found.
import { converted, fits, notNull, parentOf, type JavaType, type JavaValue, type Typed } from './types';

type Implementation = (...values: JavaValue[]) => JavaValue;

/**
 * Keyed by signature: `substring(int,int):String`, `static format(String,Object...):String`, `static PI:double` or
 * `static new(long):Date`. An instance's method is given the instance first. Of those that fit, the first is taken.
 * A class's parameter that may be null has a `?`.
 */
export type Members = Readonly<Record<string, Implementation>>;

export interface Member {
  readonly name: string;
  readonly isStatic: boolean;
  /** Absent for a field. */
  readonly parameters?: readonly string[];
  readonly type: JavaType;
  readonly run: Implementation;
}

export function readMembers(members: Members): Member[] {
  return Object.entries(members).map(([signature, run]) => {
    const [, isStatic, name, parameters, type] = /^(static )?(\w+)(?:\((.*)\))?:(.+)$/.exec(signature)!;
    return { name, isStatic: !!isStatic, parameters: parameters?.split(',').filter(Boolean), type, run };
  });
}

const plainType = (parameter: string): JavaType => parameter.replace(/[?.]/g, '');

function parametersFor({ parameters = [] }: Member, count: number): readonly string[] {
  const last = parameters.at(-1);
  if (!last?.endsWith('...')) return parameters;
  return [
    ...parameters.slice(0, -1),
    ...Array<string>(Math.max(0, count - parameters.length + 1)).fill(last),
  ];
}

function argumentFor(parameter: string, argument: Typed): Typed['value'] {
  const { value } = converted(argument, plainType(parameter));
  return /^[a-z]+$|[?.]$|^Object$/.test(parameter) ? value : (row) => notNull(value(row));
}

/** `given` is absent for a field, and `instance` for a static member. */
export function memberCall(
  membersOf: (type: JavaType) => readonly Member[],
  owner: JavaType | undefined,
  name: string,
  given?: readonly Typed[],
  instance?: Typed,
): Typed | undefined {
  if (!owner) return undefined;
  const candidates = membersOf(owner).filter(
    (member) => member.name === name && !member.parameters === !given && member.isStatic === !instance,
  );
  const values = given ?? [];
  const isFit = (mayBox: boolean) => (member: Member) => {
    const parameters = parametersFor(member, values.length);
    return (
      parameters.length === values.length &&
      values.every(({ type }, at) => fits(type, plainType(parameters[at]), mayBox))
    );
  };
  const member = candidates.find(isFit(false)) ?? candidates.find(isFit(true));
  if (!member) return instance && memberCall(membersOf, parentOf(owner), name, given, instance);
  const parts = parametersFor(member, values.length).map((parameter, at) =>
    argumentFor(parameter, values[at]),
  );
  if (instance) {
    const { value } = converted(instance, owner);
    parts.unshift((row) => notNull(value(row)));
  }
  const { type, run } = member;
  const [first, second] = parts;
  if (parts.length === 1) return { type, value: (row) => run(first(row)) };
  if (parts.length === 2) return { type, value: (row) => run(first(row), second(row)) };
  return { type, value: (row) => run(...parts.map((part) => part(row))) };
}
