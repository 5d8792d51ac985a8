// What the transforms that take Java share.
import type { Field } from '$lib/data/field';
import { integer } from '$lib/model/settings/setting';

export const javaVersion = integer('java_target_version', {
  label: 'Java version',
  initial: 6,
  hidden: true,
});

/** Java's `==` asks whether two objects are the same one, which for equal values in a row they seldom are. */
export function identityCaveats(expressions: readonly string[], input: readonly Field[]): string[] {
  const names = new Set(input.filter(({ type }) => type !== 'Boolean').map(({ name }) => name));
  const comparisons = expressions.flatMap((code) => [
    ...code.matchAll(/([\p{L}\w]+|")\s*[=!]=\s*([\p{L}\w]+|")(?![.(\p{L}\w])/gu),
  ]);
  const differs = comparisons.some(([, ...sides]) => sides.every((side) => side === '"' || names.has(side)));
  return differs
    ? ['== and != compare two objects by value here, and in Hop by identity. With equals(), both agree.']
    : [];
}
