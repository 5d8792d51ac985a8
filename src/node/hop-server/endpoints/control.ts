import type { FlowKind } from '$lib/model/flow/flow';
import { okReply } from '../http/replies';
import { isYes, type Call, type Route } from '../http/route';
import type { Run } from '../runs/run';
import { Conflict } from '../runs/runs';
import { findRun, KINDS, NOUNS, WHICH_RUN } from './finding';

/** `act` gives the end of a sentence that starts with the run's name, and the run if it is another. */
function order(
  name: string,
  kind: FlowKind,
  summary: string,
  act: (run: Run, call: Call) => Promise<[string, Run?]>,
  more = {},
): Route {
  return {
    path: `/hop/${name}`,
    summary,
    parameters: { ...WHICH_RUN, ...more },
    async handle(call) {
      const found = await findRun(call, kind);
      const [outcome, run = found] = await act(found, call);
      return okReply(call, `${NOUNS[kind]} [${run.record.name}] ${outcome}.`, run.id);
    },
  };
}

async function startOrRepeat(found: Run, { runs }: Call): Promise<[string, Run]> {
  const { kind, phase } = found.record;
  if (found.isActive) return ['is running already', found];
  const run =
    phase === 'ended' ? await runs.renew(found, kind === 'pipeline' ? found.id : crypto.randomUUID()) : found;
  await runs.start(run);
  return ['was started', run];
}

async function stop(run: Run, { parameters }: Call): Promise<[string]> {
  if (run.record.kind === 'pipeline' && isYes(parameters.inputOnly) && run.record.phase === 'running')
    run.stopSources();
  else await run.command('stop');
  return ['stop requested'];
}

export const controlRoutes: readonly Route[] = [
  order(
    'prepareExec',
    'pipeline',
    'Accepted as in Hop. A pipeline is checked when it starts',
    async (_, { runs }) => {
      runs.checkOpen();
      return ['is ready'];
    },
  ),
  order(
    'startExec',
    'pipeline',
    'Start a pipeline, or queue it. A repeat does nothing',
    async (run, { runs }) => {
      await runs.start(run);
      return ['was started'];
    },
  ),
  order(
    'startPipeline',
    'pipeline',
    'Start a pipeline. One that has ended runs again, under the same id',
    startOrRepeat,
  ),
  order(
    'startWorkflow',
    'workflow',
    'Start a workflow. One that has ended runs again, under the new id in the reply',
    startOrRepeat,
  ),
  order('pausePipeline', 'pipeline', 'Pause a pipeline, or resume a paused one', async (run) => {
    if (!run.isActive) throw new Conflict(`Pipeline [${run.record.name}] is not running.`);
    const command = run.record.status === 'Paused' ? 'resume' : 'pause';
    await run.command(command);
    return [`: ${command} requested`];
  }),
  order('stopPipeline', 'pipeline', 'Stop a pipeline', stop, {
    inputOnly: 'Y stops only its sources, and lets their rows go through',
  }),
  order('stopWorkflow', 'workflow', 'Stop a workflow', stop),
  ...KINDS.map((kind) =>
    order(
      `remove${NOUNS[kind]}`,
      kind,
      `Forget a ${kind} that is not running, with its log and files`,
      async (run, { runs }) => {
        await runs.remove(run);
        return ['was removed'];
      },
    ),
  ),
];
