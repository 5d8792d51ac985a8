import type { Batch } from '$lib/data/batch';
import type { LogLine } from './log';

export const FILE_KINDS = ['general', 'log', 'errorline', 'error', 'warning'] as const;

export interface ResultFile {
  readonly path: string;
  readonly kind: (typeof FILE_KINDS)[number];
  /** The transform or action that added it. */
  readonly origin: string;
  /** The pipeline or workflow of that, and when. The engine fills these in. */
  readonly flow?: string;
  readonly time?: number;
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
  /** The row itself, as text. */
  readonly cells?: readonly { readonly field: string; readonly text: string | null }[];
  /** A confined run would not do it, and one that is asked for may. */
  readonly isWithheld?: boolean;
}

export const COUNTERS = ['input', 'output', 'read', 'written', 'updated', 'rejected', 'deleted'] as const;

/** Hop's counts of lines. */
export type LineCounts = Readonly<Record<(typeof COUNTERS)[number], number>>;

/** As in Hop, each of a pipeline's counts is that of the transform copy with the most. */
export function lineCounts(copies: readonly Partial<LineCounts>[]): LineCounts {
  const most = (counter: keyof LineCounts): number =>
    copies.reduce((max, copy) => Math.max(max, copy[counter] ?? 0), 0);
  return Object.fromEntries(COUNTERS.map((counter) => [counter, most(counter)])) as LineCounts;
}

/** What a pipeline, action or workflow hands to whatever comes next. */
export interface Result {
  readonly success: boolean;
  readonly errors: number;
  readonly stopped: boolean;
  readonly rows: readonly Batch[];
  readonly files: readonly ResultFile[];
  readonly counts: LineCounts;
  /** Of the last process that was run. */
  readonly exitStatus: number;
  /** The last lines that the action logged, for the action after it. */
  readonly logLines?: readonly LogLine[];
  readonly failure?: Failure;
}

export const EMPTY_RESULT: Result = {
  success: true,
  errors: 0,
  stopped: false,
  rows: [],
  files: [],
  counts: lineCounts([]),
  exitStatus: 0,
};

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
