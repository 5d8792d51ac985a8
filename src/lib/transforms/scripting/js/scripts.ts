// The scripts of a JavaScript or Script transform, and all that they can see.
import type { Field } from '$lib/data/field';
import type { Bridge, Globals } from '$lib/formats/script/guest/bridge';
import { loggedMethods } from '$lib/formats/script/guest/logged';
import { rowMetaMaker } from '$lib/formats/script/guest/row-meta';
import { idleBridge, Program, type NamedText } from '$lib/formats/script/program';
import { FILE_FUNCTIONS } from './file-services';
import { dateHelpers } from './guest/date-helpers';
import { numberHelpers, textHelpers } from './guest/helpers';
import { makeRows, type RowPlan } from './guest/rows';
import { fileHelpers, scriptTransformGlobals, specialHelpers, transformGlobals } from './guest/surroundings';

/** The JavaScript transform has Hop's helper functions, and the Script transform a few more variables. */
export type Dialect = 'javascript' | 'script';

export interface Tab extends NamedText {
  readonly role: 'row' | 'start' | 'end' | 'none';
}

const PLAIN_HELPERS: readonly ((bridge: Bridge) => Globals)[] = [textHelpers, numberHelpers, dateHelpers];

/** Made on the host, only to see what there is. `globalsSource` makes the same in the sandbox. */
export function globalsOf(dialect: Dialect): Globals {
  const plan = { input: [], output: [], computed: [], tabs: [] } as unknown as RowPlan;
  const rows = makeRows(idleBridge, plan, rowMetaMaker(idleBridge));
  const common = transformGlobals(idleBridge, plan, rows, loggedMethods(idleBridge));
  if (dialect === 'script') return { ...common, ...scriptTransformGlobals(plan) };
  return Object.assign(
    common,
    ...PLAIN_HELPERS.map((helpers) => helpers(idleBridge)),
    specialHelpers(idleBridge, plan, rows, () => {}),
    fileHelpers(idleBridge, FILE_FUNCTIONS),
  );
}

/** It also leaves the rows' driver in `$$rows`. */
export function globalsSource(dialect: Dialect, plan: RowPlan): string {
  const own =
    dialect === 'script'
      ? [`(${scriptTransformGlobals})(plan)`]
      : [
          ...PLAIN_HELPERS.map((helpers) => `(${helpers})($$bridge)`),
          `(${specialHelpers})($$bridge, plan, rows, (index) => $$program.scripts[index]())`,
          `(${fileHelpers})($$bridge, ${JSON.stringify(FILE_FUNCTIONS)})`,
        ];
  return `((plan) => {
    const rows = globalThis.$$rows = (${makeRows})($$bridge, plan, (${rowMetaMaker})($$bridge));
    return Object.assign((${transformGlobals})($$bridge, plan, rows, (${loggedMethods})($$bridge)), ${own});
  })(${JSON.stringify(plan)})`;
}

/** The variable by which a script skips a row or ends the run. */
export function statusNameOf(dialect: Dialect): string {
  return dialect === 'script' ? 'pipeline_status' : 'pipeline_Status';
}

/** Those that can run: the last of each role, and the others where one may be loaded by name. */
export function tabsInUse(tabs: readonly Tab[]): Tab[] {
  if (tabs.some(({ text }) => text.includes('LoadScriptFromTab'))) return [...tabs];
  return tabs.filter((tab) => tab.role !== 'none' && tabs.findLast(({ role }) => role === tab.role) === tab);
}

/** Throws for a script that cannot run. */
export function compileScripts(
  dialect: Dialect,
  tabs: readonly NamedText[],
  input: readonly Field[],
): Program {
  const fieldNames = input.map(({ name }) => name);
  return new Program(tabs, globalsOf(dialect), fieldNames);
}
