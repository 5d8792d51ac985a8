// PostgreSQL's messages, to and from PGlite.
import { messageOf } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import { DatabaseError, type Connection } from '$lib/engine/database/link';
import { PGlite, type PGliteOptions } from '@electric-sql/pglite';
import { refuseOtherOptions } from '../link-parts';
import { PostgresLink } from './link';
import { Request, type Answer, type ColumnDescription, type Listener, type Wire } from './messages';

// A small log takes less room, and is replayed sooner after a stop.
const SETTINGS = ['max_wal_size=96MB', 'min_wal_size=32MB', 'wal_init_zero=off', 'shared_buffers=64MB'];

/** PostgreSQL needs these even when they are empty, but git, some zips and remote runs carry only files. */
export const EMPTY_FOLDERS = [
  ...['commit_ts', 'dynshmem', 'notify', 'replslot', 'serial', 'snapshots', 'stat', 'stat_tmp', 'tblspc'],
  ...['twophase', 'logical', 'logical/mappings', 'logical/snapshots'],
].map((name) => `pg_${name}`);

export async function startPglite(options: PGliteOptions): Promise<PGlite> {
  const startParams = [...PGlite.defaultStartParams, ...SETTINGS.flatMap((setting) => ['-c', setting])];
  try {
    return await PGlite.create({ ...options, startParams });
  } catch (error) {
    if (!/^Aborted\(\)|failed to initialize/.test(messageOf(error))) throw error;
    throw new DatabaseError('PostgreSQL does not start on it. Some of its files may be damaged or missing.');
  }
}

export function checkPgliteOptions(connection: Connection): void {
  refuseOtherOptions(connection, ['currentschema', 'applicationname', 'stringtype']);
}

/** Closing the link leaves the server as a new session would find it, and then calls `onClose`. */
export async function linkToPglite(
  server: PGlite,
  { options }: Connection,
  onClose: () => Promise<void>,
): Promise<PostgresLink> {
  const path = options.currentschema ?? '"$user", public';
  const choose = new Request().parse('', "SELECT set_config('search_path', $1, false)").bind('', '', [path]);
  server.execProtocolRawSync(choose.execute('').sync().done());
  const wire: Wire = {
    canCopy: true,
    exchange: async (request, listener) => exchange(server, request, listener),
    async close() {
      for (const sql of ['ROLLBACK', 'DISCARD ALL']) await server.exec(sql);
      await onClose();
    },
    abort: () => wire.close(),
  };
  return PostgresLink.over(wire);
}

async function exchange(server: PGlite, request: Uint8Array, listener: Listener): Promise<Answer> {
  const pieces: Uint8Array[] = [];
  await server.execProtocolRawStream(request, { onRawData: (piece) => pieces.push(piece.slice()) });
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return new Replies(bytes).tell(listener);
}

class Replies {
  private readonly view: DataView;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer);
  }

  tell(listener: Listener): Answer {
    let status: string | undefined;
    let fault: Record<string, string> | undefined;
    while (this.at < this.bytes.length) {
      const type = this.letter();
      const end = this.at + this.int();
      if (type === 'D') listener.row(this.repeated(() => this.cell()));
      else if (type === 'T') listener.columns(this.repeated(() => this.column()));
      else if (type === 'C') listener.executed(this.name());
      else if (type === 'I') listener.executed('');
      else if (type === 's') listener.executed(undefined);
      else if (type === 'E') fault = this.fault();
      else if (type === 'Z') status = this.letter();
      this.at = end;
    }
    if (!status || (fault && fault.V !== 'ERROR'))
      throw new DatabaseError(`The embedded PostgreSQL has ended: ${fault?.M ?? 'it gave no answer'}.`, true);
    const error = fault && {
      message: fault.M,
      code: fault.C,
      detail: fault.D,
      column: fault.c,
      where: fault.W,
    };
    return { status, error };
  }

  private column(): ColumnDescription {
    const name = this.name();
    const [dataTypeID, dataTypeModifier] = [6, 12].map((offset) => this.view.getInt32(this.at + offset));
    this.at += 18;
    return { name, dataTypeID, dataTypeModifier };
  }

  private cell(): string | null {
    const size = this.int();
    return size < 0 ? null : decodeUtf8(this.bytes, this.at, (this.at += size));
  }

  /** By the letters that the protocol gives its parts. */
  private fault(): Record<string, string> {
    const parts: Record<string, string> = {};
    for (let code; (code = this.letter()) !== '\0';) parts[code] = this.name();
    return parts;
  }

  private repeated<T>(read: () => T): T[] {
    const items = new Array<T>(this.view.getUint16(this.at));
    this.at += 2;
    for (let index = 0; index < items.length; index++) items[index] = read();
    return items;
  }

  private name(): string {
    const start = this.at;
    this.at = this.bytes.indexOf(0, start) + 1;
    return decodeUtf8(this.bytes, start, this.at - 1);
  }

  private letter(): string {
    return String.fromCharCode(this.bytes[this.at++]);
  }

  private int(): number {
    return this.view.getInt32((this.at += 4) - 4);
  }
}
