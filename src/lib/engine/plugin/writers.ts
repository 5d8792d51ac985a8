import type { FlowNode } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import type { Catalogue } from './catalogue';

/** Whether a transform may change something outside its pipeline, so that a preview skips it. */
export function isWriter(catalogue: Catalogue, { type, element }: FlowNode): boolean {
  const declaration = catalogue.transforms.get(type);
  return (
    !!declaration?.writes && (declaration.writesWith?.(readSettings(declaration.settings, element)) ?? true)
  );
}
