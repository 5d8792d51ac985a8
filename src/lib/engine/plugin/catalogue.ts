import type { Flow, FlowKind } from '$lib/model/flow/flow';
import type { ActionDeclaration } from './action';
import type { Declaration } from './declaration';
import { summaryOf, type Summary } from './summary';
import type { TransformDeclaration } from './transform';

export interface CatalogueEntry extends Summary {
  load(): Promise<Declaration>;
}

function idsOf({ type, formerTypes = [] }: Pick<Declaration, 'type' | 'formerTypes'>): string[] {
  return [type, ...formerTypes];
}

function byType<D extends Declaration>(declarations: readonly D[]): Map<string, D> {
  return new Map(
    declarations.flatMap((declaration) => idsOf(declaration).map((type) => [type, declaration] as const)),
  );
}

/** The transforms and actions that an engine or editor knows, by Hop's type id. */
export class Catalogue {
  readonly transforms: ReadonlyMap<string, TransformDeclaration>;
  readonly actions: ReadonlyMap<string, ActionDeclaration>;

  constructor(
    transforms: readonly TransformDeclaration[],
    actions: readonly ActionDeclaration[] = [],
    /** For a catalogue that loads on demand: all that it has, loaded or not. */
    private readonly entries?: Readonly<Record<FlowKind, readonly CatalogueEntry[]>>,
  ) {
    this.transforms = byType(transforms);
    this.actions = byType(actions);
  }

  summaries(kind: FlowKind): readonly Summary[] {
    return this.entries?.[kind] ?? this.all(kind).map((declaration) => summaryOf(kind, declaration));
  }

  /** Each once, though it may have several ids. */
  all(kind: FlowKind): Declaration[] {
    return [...new Set(this.of(kind).values())];
  }

  /** Until this has resolved, a catalogue that loads on demand may lack the flow's declarations. */
  loadFor({ kind, nodes }: Flow): Promise<void> {
    return this.load(
      kind,
      nodes.map(({ type }) => type),
    );
  }

  async load(kind: FlowKind, types: readonly string[]): Promise<void> {
    const held = this.of(kind) as Map<string, Declaration>;
    const wanted = (this.entries?.[kind] ?? []).filter(
      (entry) => !held.has(entry.type) && idsOf(entry).some((type) => types.includes(type)),
    );
    for (const declaration of await Promise.all(wanted.map((entry) => entry.load())))
      for (const type of idsOf(declaration)) held.set(type, declaration);
  }

  of(kind: FlowKind): ReadonlyMap<string, Declaration> {
    return kind === 'pipeline' ? this.transforms : this.actions;
  }
}
