import { messageOf, UserError } from '$lib/data/errors';
import { Line } from './line';
import { isEmbedded, type Connection, type DatabaseHost } from './link';
import type { Seat } from './session';
import { Turns } from './turns';

interface Part extends Seat {
  readonly name: string;
  readonly endTurn: () => void;
}

/** The one transaction on each database of a transactional run, and of the runs under it. */
export class RunTransaction {
  private readonly parts = new Map<string, Promise<Part>>();

  constructor(private readonly host: DatabaseHost) {}

  seatFor(connection: Connection): Promise<Seat> {
    const key = isEmbedded(connection) ? this.host.locateDatabase(connection) : JSON.stringify(connection);
    if (!this.parts.has(key)) {
      const part = this.begin(connection);
      this.parts.set(key, part);
      part.catch(() => this.parts.delete(key));
    }
    return this.parts.get(key)!;
  }

  /** Databases commit one after another. After a failure the rest roll back, and it throws. */
  async end(commits: boolean, tell: (message: string) => void): Promise<void> {
    let failure: UserError | undefined;
    for (const begun of await Promise.allSettled(this.parts.values())) {
      if (begun.status === 'rejected') continue;
      const { name, line, endTurn } = begun.value;
      const keeps = commits && !failure;
      try {
        await line.end(keeps).finally(() => {
          endTurn();
          return line.leave();
        });
        tell(`The transaction on '${name}' was ${keeps ? 'committed' : 'rolled back'}.`);
      } catch (error) {
        if (keeps)
          failure = new UserError(`The transaction on '${name}' was not committed. ${messageOf(error)}`);
      }
    }
    if (failure) throw failure;
  }

  private async begin(connection: Connection): Promise<Part> {
    const line = Line.join(this.host, connection);
    const endTurn = await line.turns.take();
    try {
      await line.begin();
    } catch (error) {
      endTurn();
      await line.leave();
      throw error;
    }
    return { name: connection.name, line, endTurn, turns: new Turns(), leave: async () => {} };
  }
}
