// A copy's side of what the coordinator holds.
import { UserError } from '$lib/data/errors';
import { pack, unpack } from '$lib/data/packing';
import { Stopped } from '../gate';
import type { Call, CallResult, RunningCall } from '../plugin/call';
import type { PipelineServices } from '../plugin/transform';
import { liveResult, plainResult } from '../plain-result';
import { EMPTY_RESULT, type Result } from '../result';
import type { CopyState } from './copy-state';

export function servicesOf(state: CopyState): PipelineServices {
  const { coordinator } = state.thread;
  return {
    reserve: (counter, count) => coordinator.reserve(counter, count),
    setVariable: (name, value, scope) => coordinator.setVariable(name, value, scope),
    previousRows: async () => (await coordinator.previousRows()).map(unpack),
    previousResult: () => coordinator.previousResult(),
    facts: () => coordinator.facts(),
    addResultRows: (batch) => coordinator.addResultRows(pack(batch)),
    addResultFile: (file) => coordinator.addResultFile(file),
    observed: () => coordinator.observed(),
    call: (call, previous) => startCall(state, call, { ...EMPTY_RESULT, ...previous }),
    stop: async ({ drain } = {}) => {
      await coordinator.request(drain ? 'drain' : 'stop');
      if (!drain) throw new Stopped();
    },
  };
}

function startCall(state: CopyState, call: Call, previous: Result): RunningCall {
  const { coordinator, reporter } = state.thread;
  const id = crypto.randomUUID();
  // The caller's own lines come before the child's.
  if (reporter.hasNews) void reporter.flush();
  const finished = coordinator
    .call(id, call, plainResult(previous))
    .then(async (reply): Promise<CallResult> => {
      await state.gate.pass();
      if ('refusal' in reply) throw new UserError(reply.refusal);
      return { ...liveResult(reply.result), log: reply.log };
    });
  // A caller that streams looks at it only later.
  finished.catch(() => {});
  return {
    finished,
    feed: (batch) => state.awaiting('blocked', coordinator.feedCall(id, batch && pack(batch))),
    read: async () => {
      const rows = await coordinator.readCall(id);
      return rows && unpack(rows);
    },
  };
}
