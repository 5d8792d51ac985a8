// The results that many actions give.
import { UserError } from '$lib/data/errors';
import type { ActionContext } from '$lib/engine/plugin/action';
import { mergeFiles, succeeded, type Result } from '$lib/engine/result';

export type AnyContext = Omit<ActionContext, 'settings'>;

/** A condition that does not hold takes the failure hop, but is no error. */
export function verdict({ previous, log }: AnyContext, holds: boolean, finding: string): Result {
  log.write(holds ? 'Detailed' : 'Basic', finding);
  return { ...succeeded(previous), success: holds };
}

/** As in Hop, an action that is told to fail in some case counts no error for it. */
export function declined({ previous, report }: AnyContext, reason: string): Result {
  return { ...succeeded(previous), success: false, failure: report(new UserError(reason)) };
}

export function withFiles({ name, files }: AnyContext, result: Result, paths: readonly string[]): Result {
  const added = paths.map((path) => ({ path: files.resolve(path), kind: 'general' as const, origin: name }));
  return { ...result, files: mergeFiles(result.files, added) };
}
