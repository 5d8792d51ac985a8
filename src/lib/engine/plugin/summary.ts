import type { FlowKind } from '$lib/model/flow/flow';
import type { Schema } from '$lib/model/settings/setting';
import type { ActionDeclaration } from './action';
import type { Declaration } from './declaration';
import type { TransformDeclaration } from './transform';

/** Plain data: enough to list a transform or action and to find it, without its settings and code. */
export interface Summary extends Pick<
  Declaration,
  'type' | 'formerTypes' | 'name' | 'category' | 'tags' | 'icon' | 'help' | 'needs'
> {
  readonly hasMainInput: boolean;
  /** Whether a hop may end at it, be it at an info input. */
  readonly takesHops: boolean;
  /** Those of the data files that it can be set up from. */
  readonly extensions?: readonly string[];
}

export function summaryOf(kind: FlowKind, declaration: Declaration): Summary {
  const { type, formerTypes, name, category, tags, icon, help, needs, settings } = declaration;
  const hasMainInput =
    kind === 'pipeline'
      ? (declaration as TransformDeclaration).input !== 'none'
      : !(declaration as ActionDeclaration).isStart;
  const takesHops = hasMainInput || hasInfoPort(settings);
  const extensions = (declaration as TransformDeclaration).fromFile?.extensions;
  return { type, formerTypes, name, category, tags, icon, help, needs, hasMainInput, takesHops, extensions };
}

function hasInfoPort(schema: Schema): boolean {
  return Object.values(schema).some((setting) =>
    setting.kind === 'table'
      ? hasInfoPort(setting.columns)
      : setting.kind === 'text' && setting.role === 'info',
  );
}
