// Node's parseArgs cannot take Hop's short options of two and three letters.
import { UserError } from '$lib/data/errors';

export class UsageError extends UserError {}

export const EXIT = { success: 0, failure: 1, unexpected: 2, usage: 9 };

export interface Option {
  readonly short?: string;
  /** What its value is called in the usage. Empty for a switch. */
  readonly value: string;
  readonly help: string;
}

export function describeOptions(options: Readonly<Record<string, Option>>): string[] {
  return Object.entries(options).map(
    ([name, { short, value, help }]) =>
      `  ${`${short ? `-${short}, ` : ''}--${name}${value && `=${value}`}`.padEnd(38)} ${help}`,
  );
}

export class CommandLine<Name extends string> {
  /** The arguments that belong to no option. */
  readonly others: string[] = [];
  private readonly given = new Map<Name, string[]>();

  constructor(
    private readonly options: Readonly<Record<Name, Option>>,
    args: readonly string[],
  ) {
    for (let index = 0; index < args.length; index++) {
      if (!args[index].startsWith('-')) {
        this.others.push(args[index]);
        continue;
      }
      const [name, attached] = this.recognise(args[index]);
      const value = options[name].value ? (attached ?? args[++index]) : '';
      if (value === undefined) throw new UsageError(`The option --${name} needs a value.`);
      this.given.set(name, [...this.all(name), value]);
    }
  }

  has(name: Name): boolean {
    return this.given.has(name);
  }

  all(name: Name): string[] {
    return this.given.get(name) ?? [];
  }

  last(name: Name): string | undefined {
    return this.all(name).at(-1);
  }

  /** From lists such as `A=1,B=2`. As in Hop, one with no value is left out. */
  properties(name: Name): Record<string, string> {
    const listed = this.all(name).flatMap((list) => splitOutsideQuotes(list, ','));
    return Object.fromEntries(pairs(listed).filter(([, value]) => value !== ''));
  }

  private recognise(arg: string): [Name, string | undefined] {
    const { options } = this;
    const names = Object.keys(options) as Name[];
    const [flag, attached] = splitPair(arg);
    const exact = names.find((name) => flag === `--${name}` || flag === `-${options[name].short}`);
    if (exact) return [exact, attached];
    const joined = names.find((name) => options[name].value && arg.slice(0, 2) === `-${options[name].short}`);
    if (joined) return [joined, arg.slice(2)];
    throw new UsageError(`Unknown option: '${arg}'`);
  }
}

export function splitOutsideQuotes(list: string, separator: string): string[] {
  const parts: string[] = [];
  let quoted = false;
  for (const piece of list.split(separator)) {
    parts.push(quoted ? parts.pop() + separator + piece : piece);
    if (piece.split('"').length % 2 === 0) quoted = !quoted;
  }
  return parts;
}

function splitPair(pair: string): [string, string | undefined] {
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, undefined] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

export function pairs(list: readonly string[]): [string, string][] {
  return list.map(splitPair).flatMap(([name, value]) => (name ? [[name, value ?? '']] : []));
}
