// How far a pipeline has come, and how long it has to go, from its metrics alone.
//
// A pipeline works in stages: its sources are read, then a sort writes what it has held, then a sort after that.
// Each stage counts alike, since nothing tells in advance which is the slowest.
import type { CopyMetrics } from './run-types';

/** Time left comes from the pace over this long, and needs the shorter time to be told at all. */
const PACE_OVER_MS = 15_000;
const LEAST_PACE_MS = 1500;

export interface RunProgress {
  /** From 0 to 1. It never falls, even when another stage comes to light. */
  readonly fraction: number;
  readonly secondsLeft: number | undefined;
  readonly stagesDone: number;
  readonly recent: readonly { readonly time: number; readonly stagesDone: number }[];
}

/** Takes what it last returned, the latest metrics of every copy, and the time. Undefined while nothing can be told. */
export function advanceProgress(
  before: RunProgress | undefined,
  copies: readonly CopyMetrics[],
  time: number,
): RunProgress | undefined {
  const stages = stageFractions(copies);
  if (stages.length === 0) return undefined;
  const { fraction = 0, stagesDone: doneBefore = 0, recent: earlier = [] } = before ?? {};
  const stagesDone = stages.reduce((sum, stage) => sum + stage, 0);
  const share = stagesDone > doneBefore ? (stagesDone - doneBefore) / (stages.length - doneBefore) : 0;
  const isPaused = copies.some(({ status }) => status === 'Paused');
  const recent = isPaused
    ? []
    : [...earlier.filter((mark) => mark.time >= time - PACE_OVER_MS), { time, stagesDone }];
  const [first = { time, stagesDone }] = recent;
  const [span, gained] = [time - first.time, stagesDone - first.stagesDone];
  const knowsPace = span >= LEAST_PACE_MS && gained > 0;
  return {
    fraction: fraction + (1 - fraction) * share,
    secondsLeft: knowsPace ? ((stages.length - stagesDone) * span) / gained / 1000 : undefined,
    stagesDone,
    recent,
  };
}

/** Never 100, because a run that is over shows no progress. */
export function percentOf({ fraction }: RunProgress): number {
  return Math.min(Math.floor(100 * fraction), 99);
}

/** Coarse, so that it does not flicker or promise too much. */
export function describeTimeLeft(seconds: number): string {
  if (seconds < 5) return 'a few seconds left';
  if (seconds < 57.5) return `about ${5 * Math.round(seconds / 5)} s left`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `about ${minutes} min left`;
  return `about ${Math.floor(minutes / 60)} h${minutes % 60 > 0 ? ` ${minutes % 60} min` : ''} left`;
}

/** None while a source that cannot tell its size is at work. */
function stageFractions(copies: readonly CopyMetrics[]): number[] {
  const senders = new Map(copies.map(({ transform }) => [transform, new Set<string>()]));
  for (const { transform, hops } of copies)
    for (const to of Object.keys(hops)) senders.get(to)?.add(transform);
  const isBlindSource = ({ transform, progress, ended }: CopyMetrics): boolean =>
    senders.get(transform)!.size === 0 && !progress && !ended;
  if (copies.some(isBlindSource)) return [];

  const working = copies.flatMap((copy) => workOf(copy) ?? []);
  const workers = new Set(working.map(({ transform }) => transform));
  const known = new Map<string, number>();
  const stagesUpTo = (transform: string): number => {
    if (!known.has(transform)) {
      // Metrics come from servers too, so a cycle must not go round for ever.
      known.set(transform, 0);
      const upstream = Math.max(0, ...[...senders.get(transform)!].map(stagesUpTo));
      known.set(transform, upstream + (workers.has(transform) ? 1 : 0));
    }
    return known.get(transform)!;
  };
  const stages = new Map<number, { done: number; total: number }>();
  for (const { transform, done, total } of working) {
    const sum = stages.get(stagesUpTo(transform)) ?? { done: 0, total: 0 };
    stages.set(stagesUpTo(transform), { done: sum.done + done, total: sum.total + total });
  }
  return copies.some(({ progress }) => progress)
    ? [...stages.values()].map(({ done, total }) => done / total)
    : [];
}

function workOf(copy: CopyMetrics): { transform: string; done: number; total: number } | undefined {
  const { transform, progress, ended, read, written, hops } = copy;
  if (progress && progress.total > 0)
    return {
      transform,
      total: progress.total,
      done: ended ? progress.total : Math.min(progress.done, progress.total),
    };
  // Rows have gone in and none has come out, as in a sort: writing them is still to come.
  const holdsRows = !ended && read > 0 && written === 0 && Object.keys(hops).length > 0;
  return holdsRows ? { transform, done: 0, total: read } : undefined;
}
