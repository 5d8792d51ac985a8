// The rows of any transform, on a sample. Only those whose settings or inputs have changed are run again.
import { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { pack, unpack } from '$lib/data/packing';
import { checkGraph } from '$lib/engine/pipeline/check';
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import { hasOwnHopRows } from '$lib/engine/pipeline/links';
import type { Failure } from '$lib/engine/result';
import type { RunControl, RunEvent, RunRequest, Substitute } from '$lib/engine/run-types';
import { hopsFrom, hopsInto, leavingOnly, needsOf, withUpstream } from '../operations/reach';
import { digestOf, setupOf } from './signature';

/** Of a source, of a stream that is looked up in, and of any other transform. */
export const ROW_LIMITS = { source: 2500, lookup: 100_000, other: 20_000 };
const MOST_BYTES = 128 * 2 ** 20;
const MOST_SAMPLES = 500;
const LONGEST_RUN_MS = 8000;

export interface Sample {
  readonly output: Batch;
  /** By the next transform, where hops have rows of their own. */
  readonly hops?: ReadonlyMap<string, Batch>;
  /** It had more rows to give, or the time ran out. */
  readonly isCut: boolean;
  readonly ranOutOfTime?: boolean;
  readonly failure?: Failure;
}

/** Rows that stand in for a transform. */
export interface GivenRows {
  readonly id: string;
  readonly isPartial: boolean;
  rows(): Promise<Batch>;
}

export interface Sampling {
  readonly layout: PipelineLayout;
  readonly given: ReadonlyMap<string, GivenRows>;
  /** Differs whenever a file, a variable or anything else outside the pipeline does. */
  readonly stamp: string;
  readonly signal?: AbortSignal;
  start(
    request: Pick<RunRequest, 'substitutes' | 'trial'>,
    onEvents: (events: RunEvent[]) => void,
  ): RunControl;
}

/** By transform. One that comes after a failure has none. */
export type Samples = ReadonlyMap<string, Sample>;

export function rowsOn({ output, hops }: Sample, { to }: Pick<Edge, 'to'>): Batch {
  return hops?.get(to) ?? output;
}

export class Sampler {
  /** The least recently used first. */
  private readonly kept = new Map<string, Sample>();

  forget(): void {
    this.kept.clear();
  }

  /** Of a transform and all before it. Undefined once the signal is aborted. */
  async sample(name: string, sampling: Sampling): Promise<Samples | undefined> {
    const { layout, given, signal } = sampling;
    checkGraph(layout.pipeline, layout, 'this pipeline');
    const wanted = withUpstream(layout, [name], (one) => given.has(one));
    const keys = keysOf(wanted, sampling);
    const samples = new Map<string, Sample>();
    for (const [one, key] of keys) if (this.kept.has(key)) samples.set(one, this.kept.get(key)!);

    // A run that is refused tells of one transform alone, so the others take another.
    for (let missing; (missing = runnable(wanted, samples, sampling)).length > 0;) {
      const found = await runTrial(missing, samples, sampling);
      if (signal?.aborted) return undefined;
      for (const [one, sample] of found) samples.set(one, sample);
    }
    for (const [one, sample] of samples) this.keep(keys.get(one)!, sample);
    return samples;
  }

  private keep(key: string, sample: Sample): void {
    this.kept.delete(key);
    this.kept.set(key, sample);
    let bytes = [...this.kept.values()].reduce((sum, one) => sum + sizeOf(one), 0);
    for (const [oldest, old] of this.kept) {
      if (bytes <= MOST_BYTES && this.kept.size <= MOST_SAMPLES) break;
      bytes -= sizeOf(old);
      this.kept.delete(oldest);
    }
  }
}

function sizeOf({ output, hops }: Sample): number {
  return [output, ...(hops?.values() ?? [])].reduce((sum, { byteSize }) => sum + byteSize, 0);
}

function keysOf(ordered: readonly string[], { layout, given, stamp }: Sampling): Map<string, string> {
  const keys = new Map<string, string>();
  for (const name of ordered) {
    const out = hopsFrom(layout, name);
    const before = given.get(name)?.id ?? needsOf(layout, name).map((need) => keys.get(need));
    const hops = hasOwnHopRows(out) && out.map(({ to }) => to);
    keys.set(name, digestOf([name, stamp, setupOf(layout, name), before, hops, rowLimit(layout, name)]));
  }
  return keys;
}

function rowLimit(layout: PipelineLayout, name: string): number {
  const isLookedUp = (one: string): boolean => {
    const out = hopsFrom(layout, one);
    const besideMain = ({ to, isInfo }: Edge): boolean =>
      isInfo ? hopsInto(layout, to).some((other) => !other.isInfo) : isLookedUp(to);
    return out.length > 0 && out.every(besideMain);
  };
  return ROW_LIMITS[isLookedUp(name) ? 'lookup' : hopsInto(layout, name).length > 0 ? 'other' : 'source'];
}

/** Those with no sample, unless they come after a failure. It takes out the samples that do. */
function runnable(
  ordered: readonly string[],
  samples: Map<string, Sample>,
  { layout, given }: Sampling,
): string[] {
  const spoilt = new Set<string>();
  return ordered.filter((name) => {
    const isBlocked = !given.has(name) && needsOf(layout, name).some((need) => spoilt.has(need));
    if (isBlocked) samples.delete(name);
    if (isBlocked || samples.get(name)?.failure) spoilt.add(name);
    return !isBlocked && !samples.has(name);
  });
}

async function substitutesFor(
  running: readonly string[],
  samples: Samples,
  { layout, given }: Sampling,
): Promise<Record<string, Substitute>> {
  const substitutes = new Map(Object.entries(leavingOnly(layout, running)));
  for (const name of running) {
    const rows = await given.get(name)?.rows();
    // One more, to show that it was cut.
    if (rows) substitutes.set(name, pack(rows.slice(0, rowLimit(layout, name) + 1)));
    for (const need of rows ? [] : needsOf(layout, name).filter((other) => !running.includes(other))) {
      const hops = hopsFrom(layout, need).filter(({ to }) => running.includes(to));
      substitutes.set(need, {
        hops: new Map(hops.map((hop) => [hop.to, pack(rowsOn(samples.get(need)!, hop))])),
      });
    }
  }
  return Object.fromEntries(substitutes);
}

async function runTrial(running: readonly string[], samples: Samples, sampling: Sampling): Promise<Samples> {
  const { layout, given, signal, start } = sampling;
  const substitutes = await substitutesFor(running, samples, sampling);
  if (signal?.aborted) return new Map();
  const rowLimits = new Map(running.map((name) => [name, rowLimit(layout, name)]));
  const events: RunEvent[] = [];
  const control = start({ substitutes, trial: { rowLimits } }, (some) => events.push(...some));
  const timer = setTimeout(control.stop, LONGEST_RUN_MS);
  signal?.addEventListener('abort', control.stop);
  const { failure, status } = await control.finished;
  clearTimeout(timer);
  signal?.removeEventListener('abort', control.stop);

  const own = events.filter(({ run }) => run === 0);
  if (status === 'Failed' && !own.some(({ type }) => type === 'failure')) {
    if (!running.includes(failure?.node ?? '')) throw new UserError(failure?.message);
    return new Map([[failure!.node!, { ...sampleOf(layout, failure!.node!, [], false), failure }]]);
  }
  const isStopped = own.some((event) => event.type === 'status' && event.status === 'Halting');
  return new Map(
    running.map((name) => {
      const sample = sampleOf(layout, name, own, isStopped);
      return [name, given.get(name)?.isPartial ? { ...sample, isCut: true } : sample];
    }),
  );
}

function sampleOf(
  layout: PipelineLayout,
  name: string,
  events: readonly RunEvent[],
  isStopped: boolean,
): Sample {
  const reports = events
    .filter((event) => event.type === 'rows')
    .filter(({ transform }) => transform === name);
  const joined = (edge?: Edge): Batch => {
    const batches = reports.filter(({ to }) => to === edge?.to).map(({ rows }) => unpack(rows));
    const fields = batches[0]?.fields ?? (edge ? layout.fieldsOn(edge) : layout.of(name).output);
    // Each target may get rows of another kind.
    const isAlike = (batch: Batch): boolean =>
      batch.fields.length === fields.length && batch.fields.every(({ type }, at) => type === fields[at].type);
    return batches.length === 1 ? batches[0] : Batch.concat(fields, batches.filter(isAlike));
  };
  const metrics = events
    .flatMap((event) => (event.type === 'metrics' ? event.copies : []))
    .filter(({ transform }) => transform === name);
  const ranOutOfTime = isStopped && metrics.at(-1)?.status !== 'Finished';
  const failed = events
    .filter((event) => event.type === 'failure')
    .find(({ transform }) => transform === name);
  const idle =
    metrics.length === 0 && !isStopped
      ? { message: `'${name}' does not run, as all its hops are disabled.` }
      : undefined;
  const out = hopsFrom(layout, name);
  return {
    output: joined(),
    hops: hasOwnHopRows(out) ? new Map(out.map((edge) => [edge.to, joined(edge)])) : undefined,
    isCut: ranOutOfTime || metrics.some(({ wasCut }) => wasCut),
    ranOutOfTime,
    failure: failed?.failure ?? idle,
  };
}
