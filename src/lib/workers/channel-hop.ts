// A link over a MessageChannel. A batch crosses as one transferred buffer, which comes back with its credit to be used again.
import type { Batch } from '$lib/data/batch';
import { packedSize, packInto, shapeOf, unpack, type Shape } from '$lib/data/packing';
import { Inbox, Outbox } from '$lib/engine/pipeline/hop';

/** Null ends the stream. */
type Forward = { buffer: ArrayBuffer; shape?: Shape } | null;
type Backward = { rows: number; buffer?: ArrayBuffer };

// Batches of text vary a little in size, and a buffer that is too small cannot be used again.
const HEADROOM = 1.125;

export class ChannelOutbox extends Outbox {
  override readonly copies = true;
  private readonly spare: ArrayBuffer[] = [];
  private shape: Shape | undefined;

  constructor(private readonly port: MessagePort) {
    super();
    port.onmessage = ({ data }: MessageEvent<Backward>) => {
      if (data.buffer) this.spare.push(data.buffer);
      this.refund(data.rows);
    };
  }

  protected transmit(batch: Batch): void {
    const size = packedSize(batch);
    const spare = this.spare.pop();
    const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(Math.ceil(size * HEADROOM));
    packInto(batch, buffer);
    const shape = shapeOf(batch, this.shape);
    this.port.postMessage({ buffer, shape: shape === this.shape ? undefined : shape } satisfies Forward, [
      buffer,
    ]);
    this.shape = shape;
  }

  end(): void {
    this.port.postMessage(null satisfies Forward);
  }
}

export function channelInbox(port: MessagePort): Inbox {
  const inbox = new Inbox();
  let shape: Shape;
  port.onmessage = ({ data }: MessageEvent<Forward>) => {
    if (!data) return inbox.end();
    shape = data.shape ?? shape;
    const { buffer } = data;
    const batch = unpack({ shape, buffer });
    const release = (reusable: boolean): void => {
      const message: Backward = { rows: batch.length, buffer: reusable ? buffer : undefined };
      port.postMessage(message, reusable ? [buffer] : []);
    };
    inbox.deliver({ batch, release });
  };
  return inbox;
}
