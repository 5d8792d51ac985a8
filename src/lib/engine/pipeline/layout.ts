// Which fields flow along each hop of a pipeline, worked out without running it.
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { ERROR_HANDLING_SCHEMA, type ErrorHandling } from '$lib/model/flow/schemas';
import { readSettings } from '$lib/model/settings/read';
import type { Settings } from '$lib/model/settings/setting';
import { mapTexts, textsWithRole } from '$lib/model/settings/values';
import type { Catalogue } from '../plugin/catalogue';
import type { FieldsContext, TransformDeclaration } from '../plugin/transform';
import { resolveSettings } from '../resolve-settings';
import type { Variables } from '../variables';
import type { CopyId, ErrorHopPlan } from './executor';
import { withOrigins } from './origins';

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly isError: boolean;
  readonly isInfo: boolean;
}

export interface NodeLayout {
  readonly input: readonly Field[];
  /** The input's, where there is a problem, so that the forms downstream still have fields to offer. */
  readonly output: readonly Field[];
  /** By target, where a hop's fields are not those of `output`. */
  readonly targets?: ReadonlyMap<string, readonly Field[] | undefined>;
  /** Its rows may turn out to have other fields. */
  readonly isOpen?: boolean;
  readonly errorHop?: ErrorHopPlan;
  readonly problem?: Error;
}

const ERROR_PARTS = ['count', 'descriptions', 'fields', 'codes'] as const;

export class PipelineLayout {
  /** The enabled hops, each once, with the names that their transforms really have. */
  readonly edges: readonly Edge[];
  private readonly tracesOrigins: boolean;
  private readonly layouts = new Map<string, NodeLayout>();
  private readonly knownOutputs = new Map<string, readonly Field[] | 'input'>();

  /** For a caller that cannot wait: what it already knows of a transform's `discoverFields`. It may throw as that did. */
  discovered?: (node: TransformNode, context: FieldsContext) => readonly Field[] | 'unknown' | undefined;

  /** The transforms in `standIns` are not what the file says, so they have no ports of their own. */
  constructor(
    readonly pipeline: Pipeline,
    private readonly catalogue: Catalogue,
    private readonly variables: Variables,
    private readonly standIns: ReadonlySet<string> = new Set(),
  ) {
    const edges = new Map<string, Edge>();
    for (const hop of pipeline.hops.filter(({ enabled }) => enabled)) {
      const [from, to] = [findNode(pipeline, hop.from), findNode(pipeline, hop.to)];
      if (!from || !to) continue;
      const isError = this.errorTargetOf(from) === to;
      const isInfo = this.portsOf(to, 'info').some((name) => findNode(pipeline, name) === from);
      edges.set(JSON.stringify([from.name, to.name]), { from: from.name, to: to.name, isError, isInfo });
    }
    this.edges = [...edges.values()];
    this.tracesOrigins = pipeline.nodes.some((node) => this.declarationOf(node)?.readsOrigins);
  }

  /** Replaces what a transform's declaration would say. Call it before asking about anything downstream. */
  setOutput(name: string, fields: readonly Field[] | 'input'): void {
    this.knownOutputs.set(name, fields);
  }

  /** The same for each of its hops, by the next transform's name. */
  setHops(name: string, targets: ReadonlyMap<string, readonly Field[]>): void {
    this.layouts.set(name, { input: [], output: [], targets });
  }

  of(name: string): NodeLayout {
    if (!this.layouts.has(name)) {
      // A cycle comes back here, and finds no fields rather than going round for ever.
      this.layouts.set(name, { input: [], output: [] });
      const node = findNode(this.pipeline, name);
      if (node) this.layouts.set(name, this.compute(node));
    }
    return this.layouts.get(name)!;
  }

  fieldsOn(edge: Edge): readonly Field[] {
    const source = this.of(edge.from);
    if (edge.isError && source.errorHop) return source.errorHop.fields;
    return source.targets?.get(edge.to) ?? source.output;
  }

  /** The fields that reach `to` from `from`. */
  fieldsBetween(from: string, to: string): readonly Field[] {
    const source = findNode(this.pipeline, from)?.name;
    const edge = this.edges.find((candidate) => candidate.from === source && candidate.to === to);
    return edge ? this.fieldsOn(edge) : this.of(from).output;
  }

  declarationOf(node: TransformNode): TransformDeclaration | undefined {
    return this.catalogue.transforms.get(node.type);
  }

  /** As in Hop, a target that names no transform counts as not set. Files keep such names after a deletion. */
  settingsOf(node: TransformNode): Settings {
    const schema = this.declarationOf(node)?.settings ?? {};
    return mapTexts(schema, readSettings(schema, node.element), (text, { role }) =>
      role === 'target' && !findNode(this.pipeline, text) ? '' : text,
    );
  }

  /** The transforms that a node's info or target settings name. */
  portsOf(node: TransformNode, role: 'info' | 'target'): string[] {
    if (this.standIns.has(node.name)) return [];
    const ports = textsWithRole(this.declarationOf(node)?.settings ?? {}, this.settingsOf(node), role);
    return ports.map(({ text, applies }) => (applies ? text : '')).filter(Boolean);
  }

  /** The copies that a node waits for, under the names that their transforms really have. */
  awaitedBy(node: TransformNode): CopyId[] {
    const declaration = this.standIns.has(node.name) ? undefined : this.declarationOf(node);
    if (!declaration?.waitsFor) return [];
    return declaration
      .waitsFor(resolveSettings(declaration.settings, this.settingsOf(node), this.variables))
      .map(({ transform, copy }) => ({
        transform: findNode(this.pipeline, transform)?.name ?? transform,
        copy,
      }));
  }

  contextOf(node: TransformNode): FieldsContext {
    return {
      settings: resolveSettings(
        this.declarationOf(node)?.settings ?? {},
        this.settingsOf(node),
        this.variables,
      ),
      variables: this.variables,
      input: this.inputOf(node),
      sources: this.edges.filter(({ to }) => to === node.name).map(({ from }) => from),
      fieldsOf: (name) => this.fieldsBetween(name, node.name),
    };
  }

  private inputOf(node: TransformNode): readonly Field[] {
    const first = this.edges.find((edge) => edge.to === node.name && !edge.isInfo);
    return first ? this.fieldsOn(first) : [];
  }

  private compute(node: TransformNode): NodeLayout {
    const input = this.inputOf(node);
    try {
      const declaration = this.standIns.has(node.name) ? undefined : this.declarationOf(node);
      const context = this.contextOf(node);
      const found = declaration?.discoverFields && this.discovered?.(node, context);
      const isOpen = found === 'unknown';
      const known = this.knownOutputs.get(node.name) ?? (isOpen ? undefined : found);
      const made = known === 'input' ? input : (known ?? declaration?.fields?.(context) ?? input);
      const output = this.tracesOrigins ? withOrigins(made, input, node.name) : made;
      const handling =
        this.edges.some((edge) => edge.from === node.name && edge.isError) && this.errorHandlingOf(node);
      const targets =
        declaration?.targetFields &&
        new Map(
          this.edges
            .filter(({ from }) => from === node.name)
            .map(({ to }) => [to, declaration.targetFields!(context, to)]),
        );
      if (!handling) return { input, output, targets, isOpen };
      return {
        input,
        output,
        targets,
        isOpen,
        errorHop: this.planErrorHop(handling, declaration?.errorFields?.({ ...context, output }) ?? input),
      };
    } catch (error) {
      return { input, output: input, problem: error as Error };
    }
  }

  private errorHandlingOf(node: TransformNode): ErrorHandling | undefined {
    return this.pipeline.errorHandling.find(({ source }) => findNode(this.pipeline, source) === node);
  }

  private errorTargetOf(node: TransformNode): TransformNode | undefined {
    const handling = this.errorHandlingOf(node);
    return handling && findNode(this.pipeline, handling.target);
  }

  private planErrorHop(stored: ErrorHandling, base: readonly Field[]): ErrorHopPlan {
    const handling = resolveSettings(ERROR_HANDLING_SCHEMA, stored, this.variables);
    const parts = ERROR_PARTS.filter((part) => handling[`${part}Field`] !== '');
    const added = parts.map((part) =>
      part === 'count'
        ? makeField(handling.countField, 'Integer', { length: 3 })
        : makeField(handling[`${part}Field`], 'String'),
    );
    const limit = (name: 'maxErrors' | 'maxPercent' | 'minRowsForPercent'): number => {
      if (!Number.isNaN(Number(handling[name]))) return Number(handling[name]);
      throw new UserError(
        `'${ERROR_HANDLING_SCHEMA[name].label}' must be a number, not '${handling[name]}'.`,
      );
    };
    return {
      fields: appendFields(base, ...added),
      parts,
      maxErrors: limit('maxErrors'),
      maxPercent: limit('maxPercent'),
      minRowsForPercent: limit('minRowsForPercent'),
    };
  }
}
