// A transform's or action's side of its sessions.
import type { Gate } from '../gate';
import type { ThreadHost } from '../host';
import { DatabaseDesk, type DatabaseCall, type DatabaseReply } from './desk';
import { DatabaseError, isEmbedded, type Connection } from './link';
import type { Session } from './session';

export type AskDesk = (call: DatabaseCall) => Promise<DatabaseReply>;

/** Use it through `connect` in formats/sql. */
export interface Databases {
  open(connection: Connection): Promise<Session>;
}

const METHODS = ['describe', 'run', 'insert', 'open', 'read', 'finish', 'begin', 'end'] as const;

/** Remembers what was opened through it, so that a failure or a stop leaves no transaction behind. */
export class OwnedDatabases implements Databases {
  private readonly closers = new Set<() => Promise<void>>();

  /** With `ownHost`, links to servers are made on this thread, where their work holds up no other transform. */
  constructor(
    private readonly gate: Gate,
    private readonly askDesk: AskDesk,
    private readonly ownHost?: ThreadHost,
  ) {}

  async open(connection: Connection): Promise<Session> {
    const ask =
      this.ownHost && !isEmbedded(connection) ? new DatabaseDesk(this.ownHost).answer : this.askDesk;
    const id = crypto.randomUUID();
    const send = async (method: DatabaseCall['method'], args: unknown[]): Promise<unknown> => {
      const reply = await ask({ session: id, method, args } as DatabaseCall);
      if ('refusal' in reply) throw new DatabaseError(reply.refusal, reply.isLost);
      return reply.value;
    };
    // A pause does not reach in here, as it would hold a transaction open.
    const call = (method: DatabaseCall['method'], args: unknown[]): Promise<unknown> =>
      this.gate.unlessStopped(() => send(method, args));
    const close = async (): Promise<void> => void (this.closers.delete(close) && (await send('close', [])));
    this.closers.add(close);
    const isTransactional = await call('connect', [connection]);
    const methods = METHODS.map((method) => [method, (...args: unknown[]) => call(method, args)]);
    return { ...Object.fromEntries(methods), close, isTransactional };
  }

  /** Throws where what was committed could not be stored. */
  async releaseAll(): Promise<void> {
    await Promise.all([...this.closers].map((close) => close()));
  }
}
