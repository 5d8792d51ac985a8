import { pack, unpack, type PackedBatch } from '$lib/data/packing';
import { EMPTY_RESULT, type Result } from './result';

/** For crossing a thread or a network. */
export interface PlainResult extends Omit<Result, 'rows'> {
  readonly rows: readonly PackedBatch[];
}

export function plainResult(result: Result): PlainResult {
  const { success, errors, stopped, files, counts, exitStatus, failure, rows } = result;
  return {
    success,
    errors,
    stopped,
    files,
    counts,
    exitStatus,
    failure,
    rows: rows.map((batch) => pack(batch)),
  };
}

export function liveResult(result: PlainResult): Result {
  return { ...EMPTY_RESULT, ...result, rows: result.rows.map(unpack) };
}
