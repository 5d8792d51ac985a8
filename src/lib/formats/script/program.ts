// Joins the scripts of one transform or action, which share their variables, into one text for the sandbox.
import { UserError } from '$lib/data/errors';
import { CodeError } from './code-error';
import { makeBridge, type Bridge, type Fault, type Globals } from './guest/bridge';
import { addJavaMethods, javaGlobals } from './guest/java';
import { OUT_OF_MEMORY, type Sandbox } from './sandbox';
import { asFunctionBody, lineAt, readScript, refuseMissing, type Rewriting, type Script } from './source';

export interface NamedText {
  readonly name: string;
  readonly text: string;
}

const FILE = 'script';

/** Lets the host make a script's globals, to see which there are. */
export const idleBridge: Bridge = makeBridge(() => '{}');

function place(name: string, line: number): string {
  return `Line ${line} of the script${name && ` '${name}'`}`;
}

export class Program {
  readonly scripts: readonly Script[];
  private readonly firstLines: number[] = [];

  /** Throws `CodeError` for a script that cannot run with these globals and fields. */
  constructor(
    private readonly texts: readonly NamedText[],
    globals: Globals,
    fieldNames: readonly string[] = [],
  ) {
    this.scripts = texts.map((named) => located(named, () => readScript(named.text)));
    const all = { ...javaGlobals(idleBridge), ...globals };
    const isOwn = (name: string): boolean =>
      fieldNames.includes(name) ||
      this.scripts.some((script) => script.declared.has(name) || script.variables.has(name));
    let line = 2;
    this.scripts.forEach((script, index) => {
      located(texts[index], () => refuseMissing(script, all, isOwn));
      this.firstLines.push(line);
      line += lineAt(script.text, script.text.length) + 1;
    });
  }

  uses(name: string): boolean {
    return this.scripts.some(({ names, members }) => names.has(name) || members.has(name));
  }

  /**
   * Leaves `$$bridge` and `$$program` in the sandbox. `$$program` has `scripts`, a function for each, and the `members`
   * given as source, which can see the scripts' variables. `globals` is the source of an object.
   */
  async load(
    sandbox: Sandbox,
    options: Omit<Rewriting, 'firstLine'> & { globals: string; shared?: readonly string[]; members?: string },
  ): Promise<void> {
    const usesJava = ['java', 'Java', 'Packages', 'org', 'RowDataUtil', 'eval', 'LoadScriptFile'].some(
      (name) => this.uses(name),
    );
    await sandbox.evaluate(
      `'use strict'; const $$bridge = (${makeBridge})($$serve); (${addJavaMethods})($$bridge);
      Object.assign(globalThis, ${usesJava ? `(${javaGlobals})($$bridge)` : '{}'});
      Object.assign(globalThis, ${options.globals}); undefined`,
    );
    // Variables of an enclosing function are quicker than globals. They are globals too, for `this[name]` and `eval`.
    const names = new Set([
      ...this.scripts.flatMap(({ variables }) => [...variables.keys()]),
      ...(options.shared ?? []),
    ]);
    const declarations = [...names].map(
      (name) =>
        `var ${name}=this.${name};$$share('${name}',{get:()=>${name},set:($$)=>{${name}=$$},enumerable:true});`,
    );
    const bodies = this.scripts.map(
      (script, index) =>
        `()=>{\n${asFunctionBody(script, { ...options, firstLine: this.firstLines[index] })}\n}`,
    );
    await sandbox.evaluate(
      `const $$program=(function($$share){var $$result;${declarations.join('')}return{scripts:[${bodies}],
      result:()=>$$result,${options.members ?? ''}}}).call(globalThis,(name,how)=>Reflect.defineProperty(globalThis,name,how))`,
      FILE,
    );
  }

  /** A sentence that names the script and line. Throws where the script cannot go on. */
  describe({ message, stack, thrownAt, field }: Fault): string {
    if (/out of memory$|^null$/.test(message) && !thrownAt) throw new UserError(OUT_OF_MEMORY);
    if (field !== undefined) return `The script's value ${message}`;
    const line = thrownAt || Number(new RegExp(`\\b${FILE}:(\\d+)`).exec(stack)?.[1]);
    const index = this.firstLines.findLastIndex((first) => first <= line);
    return `${index < 0 ? 'The script' : place(this.texts[index].name, line - this.firstLines[index] + 1)}: ${message}`;
  }
}

function located<T>({ name, text }: NamedText, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodeError)) throw error;
    throw new CodeError(`${place(name, lineAt(text, error.position))}: ${error.message}.`, error.position);
  }
}
