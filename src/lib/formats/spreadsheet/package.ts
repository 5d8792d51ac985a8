// xlsx and ods files are zip archives of XML parts.
import { UserError } from '$lib/data/errors';
import { SaxesParser } from 'saxes';
import type { ArchiveEntry } from '../zip/archive';

/** For a part that is read as a stream, and for one that is held in memory. */
export const MAX_STREAMED_BYTES = 16 * 2 ** 30;
export const MAX_HELD_BYTES = 500 * 2 ** 20;
/** Real sheets pack to a thirtieth or so. */
const MAX_RATIO = 500;
const ALWAYS_ALLOWED_BYTES = 2 ** 27;
const MAX_CHARACTERS_WITHOUT_TAG = 2 ** 25;
const MAX_DEPTH = 200;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefix. */
export interface XmlListener {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /**
   * Called just after a tag. It may read whole elements of a plain form by itself, which is several times as fast
   * as the parser, and gives the place at which it left off.
   */
  shortcut?(text: string, start: number): number;
}

export class Package {
  private readonly byName: ReadonlyMap<string, ArchiveEntry>;

  constructor(
    readonly entries: readonly ArchiveEntry[],
    private readonly packedSize: number,
  ) {
    this.byName = new Map(entries.map((entry) => [entry.name.replace(/^\//, '').toLowerCase(), entry]));
  }

  has(name: string): boolean {
    return this.byName.has(name.toLowerCase());
  }

  async *pieces(name: string, limit = MAX_STREAMED_BYTES): AsyncGenerator<Uint8Array> {
    const entry = this.byName.get(name.replace(/^\//, '').toLowerCase());
    if (!entry) throw new UserError(`its part ${name} is missing`);
    const allowed = Math.min(limit, Math.max(this.packedSize * MAX_RATIO, ALWAYS_ALLOWED_BYTES));
    if (entry.size > allowed) {
      const [size, most] = [entry.size, allowed].map((bytes) => Math.round(bytes / 2 ** 20));
      throw new UserError(`its part ${name} unpacks to ${size} MB, and the limit is ${most} MB`);
    }
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const unpacked = entry
      .unpackTo((bytes) => writer.write(bytes))
      .then(
        () => writer.close(),
        (error) => writer.abort(error),
      );
    // The reader is told of every failure.
    const ended = unpacked.catch(() => undefined);
    try {
      for (let next; !(next = await reader.read()).done;) yield next.value;
    } finally {
      await reader.cancel().catch(() => undefined);
      await ended;
    }
  }

  private async *texts(name: string, limit?: number): AsyncGenerator<string> {
    let decoder: TextDecoder | undefined;
    for await (const piece of this.pieces(name, limit)) {
      const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[piece[0]] ?? 'utf-8';
      decoder ??= new TextDecoder(encoding, { fatal: true });
      yield decoder.decode(piece, { stream: true });
    }
  }

  async text(name: string): Promise<string> {
    let whole = '';
    for await (const text of this.texts(name, MAX_HELD_BYTES)) whole += text;
    return whole;
  }

  /** Pauses after each piece, so that the caller can pass on what the listener has gathered. */
  async *scanning(name: string, listener: XmlListener, limit?: number): AsyncGenerator<void> {
    const parser = new SaxesParser({ position: false });
    const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
    let [depth, sinceTag] = [0, 0];
    let isAfterTag = false;
    parser.on('error', ({ message }) => {
      throw new UserError(`its part ${name} is not well-formed XML: ${message.replace(/\.$/, '')}`);
    });
    parser.on('opentag', (tag) => {
      sinceTag = 0;
      isAfterTag = true;
      if (++depth > MAX_DEPTH) throw new UserError(`its part ${name} nests more than ${MAX_DEPTH} deep`);
      listener.open(local(tag.name), tag.attributes as Attributes);
    });
    parser.on('closetag', (tag) => {
      depth--;
      isAfterTag = true;
      listener.close?.(local(tag.name));
    });
    if (listener.text) for (const event of ['text', 'cdata'] as const) parser.on(event, listener.text);
    for await (const text of this.texts(name, limit)) {
      if ((sinceTag += text.length) > MAX_CHARACTERS_WITHOUT_TAG)
        throw new UserError(`its part ${name} has a value of more than 32 MB`);
      for (let at = 0; at < text.length;) {
        const start = isAfterTag && listener.shortcut ? listener.shortcut(text, at) : at;
        if (start > at) sinceTag = 0;
        if (start === text.length) break;
        at = (listener.shortcut && text.indexOf('>', start) + 1) || text.length;
        isAfterTag = false;
        parser.write(text.slice(start, at));
      }
      yield;
    }
    parser.close();
  }

  async scan(name: string, listener: XmlListener, limit = MAX_HELD_BYTES): Promise<void> {
    const scanning = this.scanning(name, listener, limit);
    while (!(await scanning.next()).done);
  }
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

export function numberIn(text: string | undefined): number {
  const number = text ? Number(text) : NaN;
  if (Number.isNaN(number)) throw new UserError(`'${text ?? ''}' is not a number`);
  return number;
}

/** Says where a fault in a cell is. */
export function placed(error: unknown, sheet: string, cell: string): unknown {
  if (!(error instanceof UserError)) return error;
  return new UserError(`at cell ${cell} of sheet '${sheet}', ${error.message}`);
}
