import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';
import { Gatherer } from '$lib/data/keys/gatherer';
import type { RowOrder } from '$lib/data/keys/row-order';
import { Tournament } from '$lib/data/keys/tournament';

// Rows are gathered a window at a time. With only a few from each run, nearly every row would miss the cache.
const ROWS_PER_RUN = 128;
const MAX_WINDOW_ROWS = 1 << 16;

/** Gives the next piece of a sorted run, never empty, or undefined at its end. */
export type RunReader = () => Promise<Batch | undefined>;

export interface MergePlan {
  readonly fields: readonly Field[];
  readonly order: RowOrder;
  readonly keyIndexes: readonly number[];
  readonly batchRows: number;
  /** A window ends early once the pieces that it has used up, and so keeps in memory, pass this. */
  readonly windowBytes: number;
}

/** Every run has rows, and all store their columns alike. The earlier run wins a tie. */
export async function* mergeRuns(runs: readonly RunReader[], plan: MergePlan): AsyncGenerator<Batch> {
  const { order, keyIndexes, batchRows, windowBytes } = plan;
  const gatherer = new Gatherer(plan.fields);
  const slotOfRun = new Int32Array(runs.length);
  const slotBytes: number[] = [];
  const freeSlots: number[] = [];
  const admit = (run: number, piece: Batch) => {
    const slot = (slotOfRun[run] = freeSlots.pop() ?? slotBytes.length);
    gatherer.put(slot, piece);
    slotBytes[slot] = piece.byteSize;
    return { keys: order.keysOf(piece, keyIndexes), length: piece.length };
  };

  const firstPieces = [];
  for (const [run, read] of runs.entries()) firstPieces.push(admit(run, (await read())!));
  const tournament = new Tournament(order, firstPieces.splice(0));
  const windowRows = batchRows * Math.ceil(Math.min(ROWS_PER_RUN * runs.length, MAX_WINDOW_ROWS) / batchRows);
  const [slots, rows] = [new Int32Array(windowRows), new Int32Array(windowRows)];
  for (let runsLeft = runs.length; runsLeft > 0;) {
    const usedSlots: number[] = [];
    let count = 0;
    for (let usedBytes = 0; count < windowRows && runsLeft > 0 && usedBytes <= windowBytes;) {
      count = tournament.pick(slotOfRun, slots, rows, count);
      if (!tournament.isWaiting) continue;
      const run = tournament.winner;
      usedSlots.push(slotOfRun[run]);
      usedBytes += slotBytes[slotOfRun[run]];
      const piece = await runs[run]();
      if (piece) tournament.refill(admit(run, piece).keys, piece.length);
      else {
        tournament.retire();
        runsLeft--;
      }
    }
    const window = gatherer.gather(slots.subarray(0, count), rows.subarray(0, count));
    for (let start = 0; start < count; start += batchRows) yield window.slice(start, start + batchRows);
    freeSlots.push(...usedSlots);
  }
}
