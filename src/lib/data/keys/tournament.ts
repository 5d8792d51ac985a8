import type { RowKeys, RowOrder } from './row-order';

// Above every gap, so that a stream that has ended loses every match.
const ENDED = 2 ** 31 - 1;

/**
 * Merges sorted streams of keys, which come in pieces. The earlier stream wins a tie.
 *
 * It is a tree of losers with offset-value coding: each node keeps its loser's gap from the key that beat it. All
 * the keys on a winner's path then have gaps from that winner, so most matches compare two integers and no keys.
 */
export class Tournament {
  private readonly keys: RowKeys[];
  private readonly lengths: Int32Array;
  private readonly rows: Int32Array;
  /** By node. Node 0 has the winner, and stream `i` starts at node `count + i`. */
  private readonly losers: Int32Array;
  private readonly gaps: Int32Array;
  /** Of the key that lost the latest `precedes`. */
  private loserGap = 0;

  /** No piece may be empty. */
  constructor(
    private readonly order: RowOrder,
    firstPieces: readonly { keys: RowKeys; length: number }[],
  ) {
    const count = firstPieces.length;
    this.keys = firstPieces.map(({ keys }) => keys);
    this.lengths = Int32Array.from(firstPieces, ({ length }) => length);
    this.rows = new Int32Array(count);
    this.losers = new Int32Array(count);
    this.gaps = new Int32Array(count);
    this.losers[0] = this.playFrom(1);
  }

  /** The stream whose turn it is. */
  get winner(): number {
    return this.losers[0];
  }

  /** Whether the winner needs `refill` or `retire` before more can be picked. */
  get isWaiting(): boolean {
    return this.rows[this.winner] === this.lengths[this.winner];
  }

  /** Writes the next rows, each with the label of its stream, until full or waiting. Returns where it stopped. */
  pick(labels: Int32Array, toLabels: Int32Array, toRows: Int32Array, start: number): number {
    const { keys, lengths, rows, losers, order } = this;
    let at = start;
    while (at < toRows.length) {
      const stream = losers[0];
      const row = rows[stream]++;
      toLabels[at] = labels[stream];
      toRows[at++] = row;
      if (row + 1 === lengths[stream]) break;
      this.replay(stream, order.compare(keys[stream], row + 1, keys[stream], row));
    }
    return at;
  }

  refill(keys: RowKeys, length: number): void {
    const stream = this.winner;
    const gap = this.order.compare(keys, 0, this.keys[stream], this.lengths[stream] - 1);
    this.keys[stream] = keys;
    this.lengths[stream] = length;
    this.rows[stream] = 0;
    this.replay(stream, gap);
  }

  retire(): void {
    this.replay(this.winner, ENDED);
  }

  private playFrom(node: number): number {
    const count = this.losers.length;
    if (node >= count) return node - count;
    const [a, b] = [this.playFrom(2 * node), this.playFrom(2 * node + 1)];
    const aWins = this.precedes(a, b);
    this.losers[node] = aWins ? b : a;
    this.gaps[node] = this.loserGap;
    return aWins ? a : b;
  }

  private precedes(a: number, b: number): boolean {
    const gap = this.order.compare(this.keys[a], this.rows[a], this.keys[b], this.rows[b]);
    this.loserGap = Math.abs(gap);
    return gap === 0 ? a < b : gap < 0;
  }

  private replay(from: number, firstGap: number): void {
    const { losers, gaps } = this;
    let stream = from;
    let gap = firstGap | 0;
    for (let node = (losers.length + from) >> 1; node > 0; node >>= 1) {
      const other = losers[node];
      const otherGap = gaps[node];
      // All ones if the other wins. Which does is a coin toss, and a branch on it would cost more than these masks.
      let swaps: number;
      if (otherGap !== gap) {
        swaps = (otherGap - gap) >> 31;
        gaps[node] = otherGap ^ ((otherGap ^ gap) & swaps);
        gap ^= (otherGap ^ gap) & swaps;
      } else if (gap === 0 || gap === ENDED) swaps = (other - stream) >> 31;
      else {
        swaps = this.precedes(other, stream) ? -1 : 0;
        gaps[node] = this.loserGap;
      }
      losers[node] = other ^ ((other ^ stream) & swaps);
      stream ^= (other ^ stream) & swaps;
    }
    losers[0] = stream;
  }
}
