// The sets of rows that can be shown for a transform: what comes in, and what goes out.
import type { Batch } from '$lib/data/batch';
import { isWriter } from '$lib/engine/plugin/writers';
import type { Failure } from '$lib/engine/result';
import { catalogue } from '$lib/look/declarations';
import { findNode } from '$lib/model/flow/flow';
import { hopsFrom, hopsInto, withUpstream } from '../operations/reach';
import type { Seen } from './live-rows.svelte';
import { rowsOn } from './sampler';

export interface RowsView {
  readonly label: string;
  readonly side: 'input' | 'output';
  readonly rows: Batch;
  /** The transform that gave them, and where they are those of one hop, its other end. */
  readonly from: string;
  readonly to?: string;
}

export function viewsOf({ layout, transform, samples }: Seen): RowsView[] {
  const into = hopsInto(layout, transform);
  const inputs = into
    .filter(({ from }) => samples.has(from) && !samples.get(from)!.failure)
    .map((hop): RowsView => {
      const label = into.length > 1 ? `From ${hop.from}` : 'Input';
      return {
        label,
        side: 'input',
        rows: rowsOn(samples.get(hop.from)!, hop),
        from: hop.from,
        to: transform,
      };
    });
  const own = samples.get(transform);
  if (!own || own.failure) return inputs;
  const output = { side: 'output', from: transform } as const;
  const hops = hopsFrom(layout, transform).filter(({ to }) => own.hops?.has(to));
  return [
    ...inputs,
    { ...output, label: 'Output', rows: own.output },
    ...hops.map(({ to }) => ({ ...output, label: `To ${to}`, rows: own.hops!.get(to)!, to })),
  ];
}

export function failureOf({ samples }: Seen): { transform: string; failure: Failure } | undefined {
  for (const [transform, { failure }] of samples) if (failure) return { transform, failure };
  return undefined;
}

export interface Provenance {
  /** The transforms that had more rows to give. */
  readonly cut: readonly string[];
  readonly ranOutOfTime: boolean;
  readonly pinned: readonly string[];
  readonly skipped: readonly string[];
}

/** What sets the rows of a transform apart from those of a run. */
export function provenanceOf(
  { layout, samples }: Seen,
  transform: string,
  pins: ReadonlyMap<string, unknown>,
): Provenance {
  const used = withUpstream(layout, [transform], (name) => pins.has(name));
  return {
    cut: used.filter((name) => samples.get(name)?.isCut),
    ranOutOfTime: used.some((name) => samples.get(name)?.ranOutOfTime),
    pinned: used.filter((name) => pins.has(name)),
    skipped: used.filter((name) => !pins.has(name) && isWriter(catalogue, findNode(layout.pipeline, name)!)),
  };
}
