// What only a server or hop-run can do, as transforms and actions see it.
import { UserError } from '$lib/data/errors';
import { failureAt, RunFailure, type Place } from './failure';
import type { Gate } from './gate';
import type { Ability, ProcessRequest, ThreadHost } from './host';
import type { Mail } from './mail';
import type { Declaration } from './plugin/declaration';

/** Each completes "A browser cannot". */
export const ABILITY_WORDS: Readonly<Record<Ability, string>> = {
  runProcess: 'start programs',
  sendMail: 'send mail',
};

/** A stop ends the work. Only a declaration that `needs` one may call it. */
export interface RunAbilities {
  runProcess(request: ProcessRequest): Promise<number>;
  sendMail(mail: Mail): Promise<void>;
}

export function abilitiesOf(host: ThreadHost, gate: Gate): RunAbilities {
  const untilStopped = async <T>(start: (signal: AbortSignal) => Promise<T>): Promise<T> => {
    await gate.pass();
    const stopping = new AbortController();
    let isSettled = false;
    const work = start(stopping.signal);
    const settled = Promise.allSettled([work]).then(() => {
      isSettled = true;
      gate.notify();
    });
    try {
      await gate.until(() => isSettled);
    } catch (stop) {
      stopping.abort();
      await settled;
      throw stop;
    }
    return work;
  };
  return {
    runProcess: (request) => untilStopped((signal) => host.runProcess!(request, signal)),
    sendMail: (mail) => untilStopped((signal) => host.sendMail!(mail, signal)),
  };
}

export function requireAbility(host: ThreadHost, { name, needs }: Declaration, place: Place): void {
  if (!needs || host[needs]) return;
  const reason = `${name} needs a server, as a browser cannot ${ABILITY_WORDS[needs]}. Choose a remote run configuration, or use hop-run.`;
  throw new RunFailure(failureAt(place, new UserError(reason)));
}
