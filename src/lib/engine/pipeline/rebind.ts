import { appendFields } from '$lib/data/field';
import type { DiscoveryContext, TransformDeclaration } from '../plugin/transform';
import type { TransformPlan } from './executor';

/**
 * Plans a copy again, for the fields of the first rows that came. The rows of a template or a called pipeline have
 * fields that nothing could tell beforehand.
 */
export async function rebind(
  planned: TransformPlan,
  declaration: TransformDeclaration | undefined,
  context: DiscoveryContext,
): Promise<TransformPlan> {
  const { input } = context;
  const { errorHop, standIn, blankFields = [] } = planned;
  if (standIn && standIn !== 'bypass') return planned;
  const discovered = await declaration?.discoverFields?.(context);
  const output =
    typeof discovered === 'object'
      ? discovered
      : (declaration?.fields?.(context) ?? [...input, ...blankFields]);
  const errorBase = (errorHop && declaration?.errorFields?.({ ...context, output })) ?? input;
  return {
    ...planned,
    inputFields: input,
    outputFields: output,
    fieldsUnknown: false,
    problem: undefined,
    errorHop: errorHop && {
      ...errorHop,
      fields: appendFields(
        errorBase,
        ...errorHop.fields.slice(errorHop.fields.length - errorHop.parts.length),
      ),
    },
  };
}
