import type { Batch } from '$lib/data/batch';
import { pack } from '$lib/data/packing';
import type { Sniff } from '../run-types';
import type { Reporter } from './reporter';

/** Reports the next rows that pass one copy, to whoever asked while it runs. */
export class Sniffer {
  private wanted: Sniff[] = [];

  constructor(private readonly reporter: Reporter) {}

  add(sniff: Sniff): void {
    this.wanted.push(sniff);
  }

  see(side: Sniff['side'], batch: Batch): void {
    if (this.wanted.length === 0) return;
    this.wanted = this.wanted.flatMap((sniff) => {
      if (sniff.side !== side) return [sniff];
      const { id, transform, copy, rows } = sniff;
      this.reporter.addRows({
        transform,
        copy,
        purpose: 'sniff',
        sniff: id,
        rows: pack(batch.slice(0, rows)),
      });
      return rows > batch.length ? [{ ...sniff, rows: rows - batch.length }] : [];
    });
  }
}
