import type { CopyMetrics } from '$lib/engine/run-types';

export const PHASES = {
  startUp: 'Start-up',
  work: 'Working',
  starved: 'Waiting for rows',
  blocked: 'Waiting for the next transform',
} as const;

export type TimeShares = Readonly<Record<keyof typeof PHASES, number>>;

/** How a copy spent the milliseconds from `start`, when the run began, to its end or `now`. */
export function timeShares(copy: CopyMetrics, start: number, now: number): TimeShares {
  const began = copy.started || now;
  const lasted = Math.max((copy.ended || now) - began, 0);
  const { starved, blocked } = copy;
  return {
    startUp: Math.max(began - start, 0),
    work: Math.max(lasted - starved - blocked, 0),
    starved,
    blocked,
  };
}

export function totalOf({ startUp, work, starved, blocked }: TimeShares): number {
  return startUp + work + starved + blocked;
}
