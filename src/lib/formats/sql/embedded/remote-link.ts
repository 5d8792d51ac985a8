// An embedded engine blocks its thread, so it gets a thread or process of its own, and its link is used from afar.
import { messageOf } from '$lib/data/errors';
import { DatabaseError, type DatabaseLink } from '$lib/engine/database/link';
import { explainDamage } from './database-file';

/** How long to wait for a database that another tab or process has. */
export const PATIENCE_MS = 10_000;

const METHODS = ['describe', 'run', 'insert', 'open', 'read', 'finish', 'begin', 'end'] as const;

export interface EngineCall {
  readonly method: 'connect' | 'close' | 'shutDown' | (typeof METHODS)[number];
  readonly args: readonly unknown[];
}

export type EngineReply =
  { readonly value: unknown } | { readonly refusal: string; readonly isLost: boolean };

/** What an engine's thread holds. It is aborted by ending that thread. */
export type LocalLink = Omit<DatabaseLink, 'abort'>;

/** The caller's end of an engine's thread. Calls never overlap. */
export class EngineCalls {
  private settle: ((reply: EngineReply) => void) | undefined;
  private death: EngineReply | undefined;

  constructor(private readonly send: (call: EngineCall) => void) {}

  get isAlive(): boolean {
    return !this.death;
  }

  async call(method: EngineCall['method'], ...args: unknown[]): Promise<unknown> {
    const reply =
      this.death ??
      (await new Promise<EngineReply>((resolve) => {
        this.settle = resolve;
        this.send({ method, args });
      }));
    if ('refusal' in reply) throw new DatabaseError(reply.refusal, reply.isLost);
    return reply.value;
  }

  receive(reply: EngineReply): void {
    this.settle?.(reply);
  }

  lose(reason: string): void {
    const refusal = `The database ended (${reason}), and what had not been committed was rolled back.`;
    this.receive((this.death ??= { refusal, isLost: true }));
  }

  linkWith(endings: Pick<DatabaseLink, 'close' | 'abort'>): DatabaseLink {
    const methods = METHODS.map((method) => [method, (...args: unknown[]) => this.call(method, ...args)]);
    return { ...Object.fromEntries(methods), ...endings };
  }
}

/** The engine's end. `shutDown` ends what `connect` keeps from one link to the next. */
export function answerCalls(
  connect: (...args: never[]) => Promise<LocalLink | undefined>,
  shutDown?: () => Promise<void>,
): (call: EngineCall) => Promise<EngineReply> {
  let link: LocalLink | undefined;
  return async ({ method, args }) => {
    try {
      if (method === 'connect') link = await connect(...(args as never[]));
      else if (method === 'shutDown') await shutDown?.();
      else return { value: await (link![method] as (...args: unknown[]) => unknown)(...args) };
      return { value: undefined };
    } catch (error) {
      // After any other fault, the engine's state is unknown.
      const isLost = !(error instanceof DatabaseError) || error.isLost;
      return { refusal: explainDamage(messageOf(error)), isLost };
    }
  };
}
