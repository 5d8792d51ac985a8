import type { Parameter } from '$lib/model/flow/schemas';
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
