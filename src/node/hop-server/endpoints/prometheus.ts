import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { Gatekeeper } from '../http/auth';
import type { Runs } from '../runs/runs';

/** The server keeps plain numbers, which are read at each scrape, so this library loads only if there is one. */
export function createRegistry(runs: Runs, gatekeeper: Pick<Gatekeeper, 'failures'>): Registry {
  const registry = new Registry();
  const gauge = (name: string, help: string, value: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers: [registry],
      collect() {
        this.set(value());
      },
    });
  const counter = (
    name: string,
    help: string,
    labelNames: string[],
    values: () => [labels: Record<string, string>, value: number][],
  ): Counter =>
    new Counter({
      name,
      help,
      labelNames,
      registers: [registry],
      collect() {
        this.reset();
        for (const [labels, value] of values()) this.inc(labels, value);
      },
    });
  const totals = (figure: 'count' | 'seconds') => (): [Record<string, string>, number][] =>
    [...runs.totals.values()].map((total) => [
      { kind: total.kind, status: total.status.toLowerCase() },
      total[figure],
    ]);

  gauge('sluice_runs_running', 'Runs that have a process.', () => runs.pool.busy);
  gauge('sluice_runs_queued', 'Runs that wait for a process.', () => runs.pool.queue.length);
  gauge('sluice_runner_processes', 'Processes for runs, idle ones too.', () => runs.pool.size);
  counter('sluice_runs_total', 'Runs that have ended.', ['kind', 'status'], totals('count'));
  counter('sluice_run_seconds_total', 'How long they took.', ['kind', 'status'], totals('seconds'));
  counter('sluice_login_failures_total', 'Requests with a wrong login.', [], () => [
    [{}, gatekeeper.failures],
  ]);
  collectDefaultMetrics({ register: registry });
  return registry;
}
