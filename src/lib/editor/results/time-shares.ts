import type { CopyMetrics } from '$lib/engine/run-types';

export const PHASES = {
  startUp: 'Start-up',
  work: 'Working',
  starved: 'Waiting for rows',
  blocked: 'Waiting to write',
  idle: 'Paused or asleep',
} as const;

export type TimeShares = Readonly<Record<keyof typeof PHASES, number>>;

/** How a copy spent the milliseconds from `start`, when the run began, to its end or `now`. */
export function timeShares(copy: CopyMetrics, start: number, now: number): TimeShares {
  const began = copy.started || now;
  const lasted = Math.max((copy.ended || now) - began, 0);
  const { starved, blocked, idle } = copy;
  return {
    startUp: Math.max(began - start, 0),
    work: Math.max(lasted - starved - blocked - idle, 0),
    starved,
    blocked,
    idle,
  };
}

export function totalOf(shares: TimeShares): number {
  return Object.values(shares).reduce((sum, share) => sum + share);
}
