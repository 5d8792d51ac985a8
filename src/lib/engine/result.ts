import type { Batch } from '$lib/data/batch';

export interface ResultFile {
  readonly path: string;
  readonly kind: 'general' | 'log';
  /** The transform or action that added it. */
  readonly origin: string;
}

/** Why a run failed, and where. */
export interface Failure {
  /** A whole sentence, with the row, field and value where they are known. */
  readonly message: string;
  readonly file?: string;
  /** The transform or action. */
  readonly node?: string;
  /** From 1, among the rows that the transform copy read or made. */
  readonly row?: number;
  readonly field?: string;
  readonly value?: string | null;
}

/** What a pipeline, action or workflow hands to whatever comes next. */
export interface Result {
  readonly success: boolean;
  readonly errors: number;
  readonly stopped: boolean;
  readonly rows: readonly Batch[];
  readonly files: readonly ResultFile[];
  readonly failure?: Failure;
}

export const EMPTY_RESULT: Result = { success: true, errors: 0, stopped: false, rows: [], files: [] };

export function succeeded(previous: Result): Result {
  return { ...previous, success: true, errors: 0, failure: undefined };
}

export function failed(previous: Result, failure?: Failure): Result {
  return { ...previous, success: false, errors: 1, failure };
}

/** Each path once; the later entry wins. */
export function mergeFiles(...lists: readonly (readonly ResultFile[])[]): ResultFile[] {
  return [...new Map(lists.flat().map((file) => [file.path, file])).values()];
}
