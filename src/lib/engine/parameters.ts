import type { Parameter } from '$lib/model/flow/schemas';
import type { Call } from './plugin/call';
import type { Variables, VariableValues } from './variables';

/**
 * Gives a run's parameters, knowing those that its file declares and the variables that it starts with.
 * A declared one that is left empty gets its default. Any other name becomes a variable.
 */
export type ParameterSource = (declared: readonly Parameter[], variables: Variables) => VariableValues;

/** The given values and, for each other parameter that `inherits`, the variable of its name. */
export function withInherited(
  given: VariableValues,
  inherits: (parameter: Parameter) => boolean = () => true,
): ParameterSource {
  return (declared, variables) => {
    const open = declared.filter(
      (parameter) => inherits(parameter) && !(Object.hasOwn(given, parameter.name) && given[parameter.name]),
    );
    return { ...given, ...Object.fromEntries(open.map(({ name }) => [name, variables.get(name) ?? ''])) };
  };
}

/**
 * For a transform's call. Without `inherits`, Hop still lets a variable override a default. Here it does so only
 * where there is no default to lose.
 */
export function calledWith({ parameters, inherits }: Pick<Call, 'parameters' | 'inherits'>): ParameterSource {
  return withInherited(
    parameters,
    ({ name, defaultValue }) => inherits || (defaultValue === '' && !Object.hasOwn(parameters, name)),
  );
}

/** Sets the variables of a run's parameters, and returns the values that were given, without defaults. */
export function applyParameters(
  declared: readonly Parameter[],
  source: ParameterSource,
  variables: Variables,
): VariableValues {
  const given = source(declared, variables);
  for (const { name, defaultValue } of declared) variables.set(name, defaultValue);
  for (const [name, value] of Object.entries(given)) {
    if (value !== '' || variables.get(name) === undefined) variables.set(name, value);
  }
  return given;
}

/** The caveat of a call that does not inherit. */
export const DEFAULT_HOLDS =
  'Where a parameter of the called file is given no value, its default holds. In Hop, a variable of the same name overrides it.';
