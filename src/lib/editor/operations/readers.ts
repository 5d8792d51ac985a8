import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import { catalogue } from '$lib/look/declarations';

/** The transform that can be set up from a data file of this name. */
export function readerFor(path: string): TransformDeclaration | undefined {
  return [...catalogue.transforms.values()].find(({ fromFile }) =>
    fromFile?.extensions.some((extension) => path.toLowerCase().endsWith(extension)),
  );
}
