// The messages of PostgreSQL's extended protocol. Drivers wait for each statement's answer before they send the next.
// Written here, thousands go in one round trip.
import { encodeUtf8Into, MAX_BYTES_PER_CHAR } from '$lib/data/utf8';

/** Text, the bytes of a value in its binary form, or null. */
export type Parameter = string | Uint8Array | null;

export interface ColumnDescription {
  readonly name: string;
  readonly dataTypeID: number;
  readonly dataTypeModifier: number;
}

export interface ServerError {
  readonly message: string;
  readonly code?: string;
  readonly detail?: string;
  readonly column?: string;
  readonly where?: string;
}

export interface Listener {
  columns(columns: readonly ColumnDescription[]): void;
  row(cells: readonly (string | null)[]): void;
  /** An execution has ended, with its command tag, or with none if it has more rows. */
  executed(tag: string | undefined): void;
}

export interface Answer {
  /** Idle, in a transaction, or in one that has failed. */
  readonly status: string;
  readonly error?: ServerError;
}

/** What carries messages: a socket, or the embedded server. */
export interface Wire {
  readonly canCopy: boolean;
  /** `request` ends with its only Sync, or is one simple query. Throws `DatabaseError` if the server is gone. */
  exchange(request: Uint8Array, listener: Listener): Promise<Answer>;
  close(): Promise<void>;
  abort(): Promise<void>;
}

export class Request {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private at = 0;
  private start = 0;

  get size(): number {
    return this.at;
  }

  query(sql: string): this {
    return this.begin('Q').name(sql).end();
  }

  /** A type of 0 is left to the server. */
  parse(statement: string, sql: string, types: readonly number[] = []): this {
    this.begin('P').name(statement).name(sql).short(types.length);
    for (const type of types) this.int(type);
    return this.end();
  }

  bind(
    portal: string,
    statement: string,
    parameters: readonly Parameter[] = [],
    isBinary: readonly boolean[] = [],
  ): this {
    this.begin('B').name(portal).name(statement).short(isBinary.length);
    for (const flag of isBinary) this.short(Number(flag));
    this.short(parameters.length);
    for (const parameter of parameters) {
      this.int(-1);
      if (parameter === null) continue;
      const start = this.at;
      this.raw(parameter).view.setInt32(start - 4, this.at - start);
    }
    return this.short(0).end();
  }

  describe(statement: string): this {
    return this.begin('D').name(`S${statement}`).end();
  }

  execute(portal: string, limit = 0): this {
    return this.begin('E').name(portal).int(limit).end();
  }

  close(kind: 'S' | 'P', name: string): this {
    return this.begin('C')
      .name(kind + name)
      .end();
  }

  copy(text: Uint8Array): this {
    return this.begin('d').raw(text).end().begin('c').end();
  }

  refuseCopy(reason: string): this {
    return this.begin('f').name(reason).end();
  }

  sync(): this {
    return this.begin('S').end();
  }

  done(): Uint8Array {
    return this.bytes.subarray(0, this.at);
  }

  private begin(type: string): this {
    this.room(1).bytes[this.at++] = type.charCodeAt(0);
    this.start = this.at;
    return this.int(0);
  }

  private end(): this {
    this.view.setInt32(this.start, this.at - this.start);
    return this;
  }

  private name(text: string): this {
    // The server would end the text there, and read the rest as the message's other parts.
    if (text) this.raw(text.replaceAll('\0', '\uFFFD'));
    this.room(1).bytes[this.at++] = 0;
    return this;
  }

  private raw(value: string | Uint8Array): this {
    if (typeof value === 'string') {
      this.room(value.length * MAX_BYTES_PER_CHAR);
      this.at = encodeUtf8Into(value, this.bytes, this.at);
    } else {
      this.room(value.length).bytes.set(value, this.at);
      this.at += value.length;
    }
    return this;
  }

  private short(value: number): this {
    this.room(2).view.setUint16(this.at, value);
    this.at += 2;
    return this;
  }

  private int(value: number): this {
    this.room(4).view.setInt32(this.at, value);
    this.at += 4;
    return this;
  }

  private room(more: number): this {
    if (this.at + more <= this.bytes.length) return this;
    const larger = new Uint8Array(2 * (this.at + more));
    larger.set(this.done());
    [this.bytes, this.view] = [larger, new DataView(larger.buffer)];
    return this;
  }
}
