// A run's record in the terms of Hop's status.
import { emptyMetrics } from '$lib/engine/pipeline/copy-state';
import type { CopyMetrics } from '$lib/engine/run-types';
import { lineCounts } from '$lib/engine/result';
import type { HopStatus, TransformStatus } from '$lib/remote/messages/status';
import { descriptionOf, type RunRecord, type RunSummary } from './record';

const COPY_DESCRIPTIONS: Partial<Record<CopyMetrics['status'], string>> = {
  Waiting: 'Idle',
  Failed: 'Stopped',
};

export function listedStatus(summary: RunSummary): HopStatus {
  const { kind, id, name, registered, started, ended } = summary;
  const log = { first: 0, last: 0, packed: '' };
  return {
    kind,
    id,
    name,
    registered,
    started,
    ended,
    log,
    description: descriptionOf(summary),
    error: '',
    transforms: [],
    actions: [],
  };
}

export function fullStatus(record: RunRecord, log: HopStatus['log']): HopStatus {
  const { end, copies, actions, started, ended } = record;
  const result = {
    success: true,
    errors: 0,
    stopped: false,
    ...end,
    lines: lineCounts(copies),
    elapsed: ended && started && ended - started,
  };
  return {
    ...listedStatus(record),
    log,
    error: end?.failure?.message ?? '',
    transforms: record.kind === 'pipeline' ? transformStatuses(record) : [],
    actions,
    result: end || record.kind === 'pipeline' ? result : undefined,
  };
}

export function transformStatuses({ name, nodes, copies, end }: RunRecord): TransformStatus[] {
  const known = copies.length > 0 ? copies : nodes.map((transform) => emptyMetrics({ transform, copy: 0 }));
  const queuedFor = new Map<string, number>();
  for (const { hops } of known)
    for (const [to, { queued }] of Object.entries(hops)) queuedFor.set(to, (queuedFor.get(to) ?? 0) + queued);
  const describe = (copy: CopyMetrics): TransformStatus => ({
    ...copy,
    rowsIn: copy.ended ? 0 : (queuedFor.get(copy.transform) ?? 0),
    rowsOut: copy.ended ? 0 : Object.values(copy.hops).reduce((sum, { queued }) => sum + queued, 0),
    description: COPY_DESCRIPTIONS[copy.status] ?? copy.status,
    seconds: copy.started && ((copy.ended || Date.now()) - copy.started) / 1000,
  });
  if (!end?.errors || known.some(({ errors }) => errors > 0)) return known.map(describe);

  // Hop's client sees a failure only in a transform's errors. One that no transform had goes under the pipeline's name.
  const blamed =
    known.find(({ transform }) => transform === end.failure?.node) ??
    emptyMetrics({ transform: name, copy: 0 });
  const all = known.includes(blamed) ? known : [...known, blamed];
  return all.map((copy) => describe(copy === blamed ? { ...copy, status: 'Failed', errors: 1 } : copy));
}
