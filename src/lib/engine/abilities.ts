// What a host does for transforms and actions, as they see it.
import { UserError } from '$lib/data/errors';
import { failureAt, RunFailure, type Place } from './failure';
import type { Gate } from './gate';
import type { Ability, FileSystem, ProcessRequest, RunAccess, ThreadHost } from './host';
import type { Mail } from './mail';
import type { Declaration } from './plugin/declaration';

/** Each completes "A browser cannot". */
export const ABILITY_WORDS: Readonly<Record<Ability, string>> = {
  runProcess: 'start programs',
  sendMail: 'send mail',
};

/** A stop ends the work. Every host can make a `request`; the others are for a declaration that `needs` them. */
export interface RunAbilities extends Pick<RunAccess, 'request'> {
  runProcess(request: ProcessRequest): Promise<number>;
  sendMail(mail: Mail): Promise<void>;
}

export function abilitiesOf(host: ThreadHost, gate: Gate): RunAbilities {
  const untilStopped = async <T>(
    start: (signal: AbortSignal) => Promise<T>,
    stopping = new AbortController(),
  ): Promise<T> => {
    await gate.pass();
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
    async request(request) {
      const stopping = new AbortController();
      const response = await untilStopped((signal) => host.sendRequest(request, signal), stopping);
      return { ...response, read: () => untilStopped(response.read, stopping) };
    },
  };
}

export function filesOfRun(host: ThreadHost, owned: FileSystem, gate: Gate): FileSystem {
  const checkpoint = async (): Promise<void> => {
    await host.yieldToEvents();
    await gate.pass();
  };
  const { request } = abilitiesOf(host, gate);
  return host.files.forRun?.(owned, { checkpoint, request, sleep: (time) => gate.sleep(time) }) ?? owned;
}

export function requireAbility(host: ThreadHost, { name, needs }: Declaration, place: Place): void {
  if (!needs || host[needs]) return;
  const reason = `${name} needs a server, as a browser cannot ${ABILITY_WORDS[needs]}. Choose a remote run configuration, or use hop-run.`;
  throw new RunFailure(failureAt(place, new UserError(reason)));
}
