import type { FlowKind } from '$lib/model/flow/flow';
import type { ActionDeclaration } from './action';
import type { Declaration } from './declaration';
import type { TransformDeclaration } from './transform';

/** The transforms and actions that an engine or editor knows, by Hop's type id. */
export class Catalogue {
  readonly transforms: ReadonlyMap<string, TransformDeclaration>;
  readonly actions: ReadonlyMap<string, ActionDeclaration>;

  constructor(transforms: readonly TransformDeclaration[], actions: readonly ActionDeclaration[] = []) {
    this.transforms = new Map(transforms.map((declaration) => [declaration.type, declaration]));
    this.actions = new Map(actions.map((declaration) => [declaration.type, declaration]));
  }

  of(kind: FlowKind): ReadonlyMap<string, Declaration> {
    return kind === 'pipeline' ? this.transforms : this.actions;
  }
}
