// How a transform runs another pipeline or workflow.
import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import type { FlowKind } from '$lib/model/flow/flow';
import type { Result } from '../result';
import type { VariableValues } from '../variables';

/** Plain data, since the coordinator starts the run. */
export interface Call {
  readonly kind: FlowKind;
  readonly path: string;
  /** Stands in for the file's. */
  readonly content?: Uint8Array;
  readonly runConfiguration: string;
  /** A name that the file does not declare becomes a variable. */
  readonly parameters: VariableValues;
  /** Whether a variable of the caller comes before the default of a parameter of that name. */
  readonly inherits: boolean;
  /** This transform of the child gives the caller's rows, in place of its own. */
  readonly fed?: { readonly transform: string; readonly fields: readonly Field[] };
  /** What this transform of the child writes also comes to the caller. */
  readonly tapped?: string;
  readonly keepsLog?: boolean;
}

export interface CallResult extends Result {
  /** Empty unless `keepsLog` was set. */
  readonly log: string;
}

export interface RunningCall {
  /** Rejects only where the file cannot be opened. */
  readonly finished: Promise<CallResult>;
  /** Waits while the child is behind. With no batch, it ends the rows. */
  feed(batch?: Batch): Promise<void>;
  /** The next rows of the tapped transform, or undefined once the child has ended. */
  read(): Promise<Batch | undefined>;
}
