// Variable resolvers, which give the values of `#{name:argument:element}`.
import { UserError } from '$lib/data/errors';
import { jsonObject, jsonText, type Json, type JsonObject } from '$lib/model/json-document';
import { usablePassword } from '$lib/model/password';

export const RESOLVER_TYPE = 'variable-resolver';
export const PIPELINE_RESOLVER = 'Variable-Resolver-Pipeline';
export const SUPPORTED_RESOLVERS = [PIPELINE_RESOLVER, 'HopPassword'];

/** Plain data, so that it reaches every worker. */
export interface Resolver {
  /** Hop's id of its plug-in. */
  readonly source: string;
  readonly options: JsonObject;
  /** What its pipeline gave, by argument. Replacing a variable cannot wait for a run, so those runs come first. */
  readonly answers?: ReadonlyMap<string, string>;
}

export type Resolvers = ReadonlyMap<string, Resolver>;

export class Unanswered extends UserError {
  constructor(
    readonly resolver: string,
    readonly argument: string,
  ) {
    super(
      `#{${resolver}:${argument}} runs a pipeline, so it must stand in a setting or a variable, and cannot come from a row.`,
    );
  }
}

export function readResolvers(stored: readonly JsonObject[]): Resolvers {
  return new Map(
    stored.map((object) => {
      const [source, options] = Object.entries(jsonObject(object[RESOLVER_TYPE]))[0] ?? ['', {}];
      return [jsonText(object.name), { source, options: jsonObject(options) }];
    }),
  );
}

export function unsupportedResolver(name: string, { source }: Resolver): string | undefined {
  if (SUPPORTED_RESOLVERS.includes(source)) return undefined;
  return `The variable resolver '${name}' uses ${source || 'no source'}, which is not supported.`;
}

/** `expression` is what stands between the braces. Undefined leaves it as it is written. */
export function resolveExpression(
  expression: string,
  resolvers: Resolvers,
  variable: (name: string) => string | undefined,
): string | undefined {
  const [name, argument = '', element] = expression.split(':');
  const resolver = resolvers.get(name);
  if (!resolver) return undefined;
  const refusal = unsupportedResolver(name, resolver);
  if (refusal) throw new UserError(refusal);
  const { source, options, answers } = resolver;
  if (source === PIPELINE_RESOLVER) {
    if (!answers?.has(argument)) throw new Unanswered(name, argument);
    return elementOf(answers.get(argument)!, element);
  }
  const stored = options.resolveAsVariable === false ? argument : variable(argument);
  if (stored === undefined && options.failIfVariableNotDefined === true)
    throw new UserError(`The variable ${argument}, which #{${name}:…} asks for, is not defined.`);
  return stored === undefined ? undefined : elementOf(usablePassword(stored), element);
}

/** As in Hop, a value that is no JSON object is given whole. */
function elementOf(value: string, element: string | undefined): string {
  if (!element || !value.trimStart().startsWith('{')) return value;
  try {
    const object = JSON.parse(value) as JsonObject;
    const found: Json | undefined = Object.hasOwn(object, element) ? object[element] : null;
    return typeof found === 'object' && found !== null ? JSON.stringify(found) : String(found ?? '');
  } catch {
    return value;
  }
}
