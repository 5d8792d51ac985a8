import type { FlowKind } from '$lib/model/flow/flow';
import type { ActionDeclaration } from './action';
import type { Declaration } from './declaration';
import type { TransformDeclaration } from './transform';

function byType<D extends Declaration>(declarations: readonly D[]): Map<string, D> {
  return new Map(
    declarations.flatMap((declaration) =>
      [declaration.type, ...(declaration.formerTypes ?? [])].map((type) => [type, declaration] as const),
    ),
  );
}

/** The transforms and actions that an engine or editor knows, by Hop's type id. */
export class Catalogue {
  readonly transforms: ReadonlyMap<string, TransformDeclaration>;
  readonly actions: ReadonlyMap<string, ActionDeclaration>;

  constructor(transforms: readonly TransformDeclaration[], actions: readonly ActionDeclaration[] = []) {
    this.transforms = byType(transforms);
    this.actions = byType(actions);
  }

  /** Each once, though it may have several ids. */
  all(kind: FlowKind): Declaration[] {
    return [...new Set(this.of(kind).values())];
  }

  of(kind: FlowKind): ReadonlyMap<string, Declaration> {
    return kind === 'pipeline' ? this.transforms : this.actions;
  }
}
