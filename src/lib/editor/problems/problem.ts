import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import type { Variables } from '$lib/engine/variables';
import type { Flow } from '$lib/model/flow/flow';
import type { Surroundings } from './surroundings';

export type Fix = { readonly label: string } & (
  | { edit(flow: Flow): Flow | Promise<Flow> }
  | { readonly upload: string }
  | { readonly metadata: { readonly type: string; readonly name: string } }
);

export interface Problem {
  readonly node: string;
  /** An error stops a run. A warning may, or may spoil its result. */
  readonly level: 'error' | 'warning';
  readonly message: string;
  readonly fix?: Fix;
  /** It was seen in a sample of the rows. */
  readonly isFromRows?: boolean;
}

export interface Inspection {
  readonly flow: Flow;
  /** Of a pipeline. */
  readonly layout?: PipelineLayout;
  readonly variables: Variables;
  readonly surroundings: Surroundings;
}
