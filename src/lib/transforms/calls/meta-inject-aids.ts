// What the form of Metadata injection offers, from the template.
import type { FormAid, Suggestion } from '$lib/engine/plugin/aid';
import type { DiscoveryContext } from '$lib/engine/plugin/transform';
import { findNode } from '$lib/model/flow/flow';
import { injectionTargets } from '$lib/model/settings/injection';
import { openCalled } from './called-file';
import type { injectionSettings, InjectionSettings } from './meta-inject';

type Context = DiscoveryContext<InjectionSettings>;

async function templateTransforms(context: Context): Promise<Suggestion[]> {
  const { nodes } = await openCalled(context, 'pipeline', context.settings.file);
  return nodes.map(({ name, type }) => ({
    value: name,
    detail: context.catalogue.transforms.get(type)?.name,
  }));
}

async function keysOf(context: Context, transform: string): Promise<Suggestion[]> {
  const node = findNode(await openCalled(context, 'pipeline', context.settings.file), transform);
  const declaration = node && context.catalogue.transforms.get(node.type);
  return [
    ...injectionTargets(declaration?.settings ?? {})
      .filter(({ setting }) => !setting.hidden)
      .map(({ key, label }) => ({ value: key, detail: label })),
    ...Object.entries(declaration?.injection?.keys ?? {}).map(([value, detail]) => ({ value, detail })),
  ];
}

export function injectionAids(settings: typeof injectionSettings): FormAid<InjectionSettings>[] {
  const { target, key, field } = settings.mappings.columns;
  return [
    ...[target, settings.tapped, settings.streamTarget].map((setting) => ({
      setting,
      suggest: templateTransforms,
    })),
    { setting: key, suggest: (context, row) => keysOf(context, row.target as string) },
    {
      setting: field,
      suggest: async ({ fieldsOf }, row) =>
        fieldsOf(row.source as string).map(({ name, type }) => ({ value: name, detail: type })),
    },
  ];
}
