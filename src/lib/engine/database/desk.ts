// Holds a run's sessions, for transforms on any thread.
import { UserError } from '$lib/data/errors';
import { Stopped } from '../gate';
import type { ThreadHost } from '../host';
import { Line } from './line';
import { DatabaseError, isEmbedded, type Connection } from './link';
import { LineSession, type Seat, type Session } from './session';
import type { RunTransaction } from './transaction';

export type DatabaseCall = { readonly session: string } & (
  | { readonly method: 'connect'; readonly args: [Connection] }
  | { readonly method: Exclude<keyof Session, 'isTransactional'>; readonly args: unknown[] }
);

/** An error would lose its class on the way to a worker. */
export type DatabaseReply =
  { readonly value: unknown } | { readonly refusal: string; readonly isLost?: boolean };

export class DatabaseDesk {
  private readonly sessions = new Map<string, Promise<Session>>();
  /** Those that are slow to open stay open until the outermost run ends. */
  private readonly kept = new Set<Line>();

  constructor(
    private readonly host: ThreadHost,
    readonly transaction?: Pick<RunTransaction, 'seatFor'>,
    private readonly outer?: DatabaseDesk,
  ) {}

  readonly answer = async (call: DatabaseCall): Promise<DatabaseReply> => {
    try {
      return { value: await this.perform(call) };
    } catch (error) {
      if (error instanceof Stopped) return { refusal: 'The session has ended.', isLost: true };
      if (error instanceof UserError)
        return { refusal: error.message, isLost: error instanceof DatabaseError && error.isLost };
      throw error;
    }
  };

  /** For a logging pipeline, whose rows outlast a rollback. An embedded database has only the one transaction. */
  apart(): DatabaseDesk {
    const { transaction } = this;
    const seatFor: RunTransaction['seatFor'] = async (connection) =>
      isEmbedded(connection) ? transaction!.seatFor(connection) : ownSeat(this.host, connection);
    return new DatabaseDesk(this.host, transaction && { seatFor }, this);
  }

  /** Closes what a worker that died has left open. */
  async close(): Promise<void> {
    await Promise.allSettled([...this.sessions.keys()].map((id) => this.closeSession(id)));
    await Promise.all([...this.kept].map((line) => line.leave()));
  }

  private async perform({ session: id, method, args }: DatabaseCall): Promise<unknown> {
    if (method === 'close') return this.closeSession(id);
    if (method === 'connect') this.sessions.set(id, this.open(args[0]));
    const session = await this.sessions.get(id);
    if (!session) throw new Stopped();
    if (method !== 'connect') return (session[method] as (...args: unknown[]) => unknown)(...args);
    await session.begin(false);
    await session.end(true);
    return !!this.transaction;
  }

  private async open(connection: Connection): Promise<Session> {
    if (connection.product === 'pglite') await this.keep(Line.join(this.host, connection));
    const seat = (await this.transaction?.seatFor(connection)) ?? ownSeat(this.host, connection);
    return new LineSession(seat, this.host.files);
  }

  private async keep(line: Line): Promise<void> {
    if (this.outer) return this.outer.keep(line);
    if (this.kept.has(line)) return line.leave();
    this.kept.add(line);
  }

  private async closeSession(id: string): Promise<void> {
    const opening = this.sessions.get(id);
    this.sessions.delete(id);
    await (await opening?.catch(() => undefined))?.close();
  }
}

function ownSeat(host: ThreadHost, connection: Connection): Seat {
  const line = Line.join(host, connection);
  return { line, turns: line.turns, leave: () => line.leave() };
}
