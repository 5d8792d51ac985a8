import { UserError } from '$lib/data/errors';
import type { ActionContext } from '$lib/engine/plugin/action';
import { EMPTY_RESULT, type Result } from '$lib/engine/result';
import type { VariableScope } from '$lib/engine/scope';
import type { Fault, Globals } from '$lib/formats/script/guest/bridge';
import { loggedMethods } from '$lib/formats/script/guest/logged';
import { rowMetaMaker } from '$lib/formats/script/guest/row-meta';
import { idleBridge, Program } from '$lib/formats/script/program';
import { Sandbox, type Services } from '$lib/formats/script/sandbox';
import { commonServices, fieldInfos } from '$lib/formats/script/services';
import { toWire } from '$lib/formats/script/wire';
import { actionGlobals, type ActionFacts, type WireRows } from './guest';

/** The script shares the thread that hears of a stop, so its loops give way this often. */
const STRETCH_MS = 40;
/** For work that has no loop to give way in, such as a runaway regular expression. */
const PATIENCE_MS = 10_000;

/** Made on the host, only to see what there is. */
export function actionScriptGlobals(): Globals {
  const facts = { ...EMPTY_RESULT, action: '', workflow: '', number: 0, isWindows: false };
  return actionGlobals(idleBridge, facts, loggedMethods(idleBridge), rowMetaMaker(idleBridge));
}

export function compileActionScript(text: string): Program {
  return new Program([{ name: '', text }], actionScriptGlobals());
}

export async function evaluate(context: ActionContext<{ script: string }>): Promise<Result> {
  const { previous, variables, log } = context;
  const program = compileActionScript(context.settings.script);
  const own = variables.copy();
  let { exitStatus } = previous;
  let restedAt = performance.now();
  const services: Services = {
    ...commonServices({ log, variables: own }),
    setVariable(name: string, value: string | null, scope: VariableScope | 'action') {
      own.set(name, value);
      if (scope !== 'action') context.setVariable(name, value, scope);
    },
    // Removing a variable that nothing has tells whether there is a caller, and changes nothing.
    hasParent: () => context.setVariable(crypto.randomUUID(), null, 'parent'),
    exitStatus: (status: number) => void (exitStatus = status),
    exists: async (path: string) => (await context.files.info(path)) !== undefined,
    logText: () => context.logText(),
    resultRows: (): WireRows[] =>
      (['rows', 'getRows', 'eval'].some((name) => program.uses(name)) ? previous.rows : []).map((batch) => ({
        fields: fieldInfos(batch.fields),
        rows: batch.rows().map((row) => row.map((value, index) => toWire(value, batch.fields[index].type))),
      })),
    sleep: (millis: number) => context.sleep(millis),
    tick: () =>
      performance.now() - restedAt > STRETCH_MS &&
      context.sleep(1).then(() => void (restedAt = performance.now())),
  };
  const { success, stopped, errors, counts, files } = previous;
  const facts: ActionFacts = {
    ...{ success, stopped, errors, counts, files, exitStatus },
    action: context.name,
    workflow: variables.get('Internal.Workflow.Name') ?? '',
    number: Math.max(0, context.step - 1),
    isWindows: variables.get('file.separator') === '\\',
  };

  const sandbox = await Sandbox.open({ services, waits: true, patience: PATIENCE_MS });
  try {
    const globals = `(${actionGlobals})($$bridge, ${JSON.stringify(facts)}, (${loggedMethods})($$bridge), (${rowMetaMaker})($$bridge))`;
    await program.load(sandbox, { globals, keepsResult: true, ticks: true });
    const outcome = await sandbox.evaluate<boolean | Fault>(
      'try { $$program.scripts[0](); `${!!$$program.result()}` } catch (error) { JSON.stringify($$bridge.fault(error)) }',
    );
    if (typeof outcome === 'object') throw new UserError(`${program.describe(outcome)}.`);
    return { ...previous, exitStatus, success: outcome === true, errors: 0, failure: undefined };
  } finally {
    sandbox.close();
  }
}
