// The two ends of a link. A sender spends a credit on each batch, and gets it back when the receiver is done with it.
import type { Batch } from '$lib/data/batch';
import type { Field } from '$lib/data/field';

export const CREDITS_PER_LINK = 4;

export interface Delivery {
  readonly batch: Batch;
  /** Returns the credit. With `reusable`, nothing holds the batch's memory any longer. */
  release(reusable: boolean): void;
}

export class Inbox {
  readonly deliveries: Delivery[] = [];
  /** Nothing more will arrive. A sender that fails or is stopped never says so. */
  ended = false;
  /** Those of the first rows that came. */
  fields: readonly Field[] | undefined;
  onChange = (): void => {};

  deliver(delivery: Delivery): void {
    this.fields ??= delivery.batch.fields;
    this.deliveries.push(delivery);
    this.onChange();
  }

  end(): void {
    this.ended = true;
    this.onChange();
  }
}

export abstract class Outbox {
  /** Whether it is done with a batch's memory when `send` returns. */
  readonly copies: boolean = false;
  credits = CREDITS_PER_LINK;
  sentRows = 0;
  queuedRows = 0;
  onChange = (): void => {};

  /** Needs a credit. */
  send(batch: Batch): void {
    this.credits--;
    this.sentRows += batch.length;
    this.queuedRows += batch.length;
    this.transmit(batch);
  }

  protected refund(rows: number): void {
    this.credits++;
    this.queuedRows -= rows;
    this.onChange();
  }

  protected abstract transmit(batch: Batch): void;
  abstract end(): void;
}

/** For copies on one thread: the batch itself is handed over. */
export class DirectOutbox extends Outbox {
  constructor(private readonly inbox: Inbox) {
    super();
  }

  protected transmit(batch: Batch): void {
    this.inbox.deliver({ batch, release: () => this.refund(batch.length) });
  }

  end(): void {
    this.inbox.end();
  }
}
