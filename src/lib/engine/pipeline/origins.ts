import type { Field } from '$lib/data/field';

const TRAITS = ['name', 'type', 'length', 'precision', 'mask'] as const;

/** Marks the fields that `transform` added or changed. One that is marked as having no origin stays so. */
export function withOrigins(output: readonly Field[], input: readonly Field[], transform: string): Field[] {
  return output.map((field) => {
    const passes =
      field.origin !== undefined && input.some((old) => TRAITS.every((trait) => old[trait] === field[trait]));
    return passes || field.origin === '' ? field : { ...field, origin: transform };
  });
}
