import type { HopEnds } from '$lib/look/hops';
import type { Lineage } from '../fields/lineage';

/** What the live data is of, besides the selected transform, and what the canvas shows of it. */
export class LiveFocus {
  hop = $state.raw<HopEnds>();
  lineage = $state.raw<Lineage>();
  /** The pinned transforms whose rows may no longer be what a run would give. */
  stalePins = $state.raw<ReadonlySet<string>>(new Set());
  /** While all the rows of a transform are being fetched. */
  fetching = $state.raw<{ readonly transform: string; readonly rows: number; stop(): void }>();
}
