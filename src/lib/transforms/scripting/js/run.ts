// Runs a transform's scripts. Rows cross into the sandbox a batch at a time, with only the fields that are named.
import { Batch } from '$lib/data/batch';
import { charsetOf } from '$lib/data/binary-text';
import { UserError, type RowProblem } from '$lib/data/errors';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { VariableScope } from '$lib/engine/scope';
import type { Fault } from '$lib/formats/script/guest/bridge';
import { regexOf } from '$lib/formats/script/java-strings';
import type { Program } from '$lib/formats/script/program';
import { Sandbox, type Services } from '$lib/formats/script/sandbox';
import { commonServices, fieldInfos } from '$lib/formats/script/services';
import { changesElementOf } from '$lib/formats/script/source';
import { columnFromWire, columnToWire, type Wire } from '$lib/formats/script/wire';
import { escapeHtml, escapeXml, unescapeHtml, unescapeXml } from '../../text/edits';
import { FILE_FUNCTIONS, fileServices } from './file-services';
import type { Halt, RowPlan } from './guest/rows';
import { JoinedTexts, SEPARATOR } from './joined-texts';
import { PlainRows } from './plain-rows';
import {
  compileScripts,
  globalsOf,
  globalsSource,
  statusNameOf,
  tabsInUse,
  type Dialect,
  type Tab,
} from './scripts';

export interface ScriptOutput {
  /** Absent for the value of the script's last statement. */
  readonly variable?: string;
  /** In the output's fields. */
  readonly index: number;
}

const EDITS = { escapeHtml, escapeXml, unescapeHtml, unescapeXml };
/** Of the input, to send in at once. */
const PIECE_BYTES = 4 * 2 ** 20;

export async function runScripts(
  context: TransformContext<unknown>,
  dialect: Dialect,
  tabs: readonly Tab[],
  outputs: readonly ScriptOutput[],
): Promise<void> {
  await new ScriptRun(context, dialect, tabsInUse(tabs), outputs).run();
}

class ScriptRun {
  private readonly program: Program;
  private readonly plan: RowPlan;
  private readonly statusName: string;
  /** The input fields that become variables. */
  private readonly bound: number[];
  private readonly waits: boolean;
  /** Runs rows until the sandbox is needed, which then runs all the rest. */
  private readonly plain: PlainRows | undefined;
  private sandbox: Sandbox | undefined;
  private piece = { batch: Batch.fromRows([], []), start: 0, end: 0 };
  private readonly made: Batch[] = [];
  private readonly assignments = new Map<string, [string, string, VariableScope]>();
  private rowsBefore = 0;

  constructor(
    private readonly context: TransformContext<unknown>,
    private readonly dialect: Dialect,
    private readonly tabs: readonly Tab[],
    private readonly outputs: readonly ScriptOutput[],
  ) {
    const { fields } = context.input;
    const program = (this.program = compileScripts(dialect, tabs, fields));
    const rowScript = this.indexOf('row');
    const usesAny = (...names: string[]): boolean => names.some((name) => program.uses(name));
    const makesRows = usesAny('putRow') || program.scripts.some((script) => changesElementOf(script, 'row'));
    const readsRows = makesRows || usesAny('row', 'previousRow', 'rowNumber', 'createRowCopy');
    const isDynamic = usesAny('this', 'globalThis', 'eval', 'Function', 'LoadScriptFile');
    const isNamed = (name: string): boolean =>
      program.scripts.some(({ names }) => names.has(name)) ||
      isDynamic ||
      // Hop binds any field whose name is somewhere in the text, and an output field can show that.
      (outputs.some(({ variable }) => variable === name) && !!tabs[rowScript]?.text.includes(name));
    this.bound = fields.flatMap(({ name }, index) => (isNamed(name) ? [index] : []));
    this.statusName = statusNameOf(dialect);
    this.waits = usesAny(
      'putRow',
      'sleep',
      'LoadScriptFile',
      ...(dialect === 'script' ? [] : FILE_FUNCTIONS),
    );
    this.plan = {
      transform: context.name,
      copy: context.copy,
      pipeline: context.variables.get('Internal.Pipeline.Name') ?? '',
      input: fieldInfos(fields),
      output: fieldInfos(context.outputFields),
      tabs,
      rowScript,
      sent: readsRows ? [...fields.keys()] : this.bound,
      computed: outputs.map(({ index }) => ({ ...context.outputFields[index], index })),
      readsRows,
      makesRows,
      separator: SEPARATOR,
      statusIsDeclared: program.scripts.some(({ declared }) => declared.has(this.statusName)),
    };
    if (tabs.length === 1 && rowScript === 0 && !readsRows) {
      const variables = outputs.map(({ variable }) => variable);
      const helpers = globalsOf(dialect);
      this.plain = PlainRows.of(program.scripts[0], this.plan, variables, this.statusName, helpers);
    }
  }

  async run(): Promise<void> {
    try {
      for await (const batch of this.context.input.borrow()) {
        if (!(await this.runBatch(batch))) return await this.context.pipeline.stop({ drain: true });
        this.rowsBefore += batch.length;
      }
      // As in Hop, with no rows no script runs.
      if (this.sandbox) await this.runOnce('end');
    } finally {
      this.sandbox?.close();
    }
  }

  private indexOf(role: Tab['role']): number {
    return this.tabs.findLastIndex((tab) => tab.role === role);
  }

  /** Returns false if the script ends the run. */
  private async runBatch(given: Batch): Promise<boolean> {
    const unreadable = new Map<number, RowProblem>();
    const batch = given.reportingTo((problem) => unreadable.set(problem.row, problem));
    for (const index of this.plan.sent) batch.column(index);
    const reject = async (problem: RowProblem): Promise<void> => {
      const problems = this.context.problems(given);
      problems.report(problem);
      await problems.settle(given.slice(0, 0));
    };
    const pieceRows = Math.ceil(batch.length / Math.max(1, batch.byteSize / PIECE_BYTES));
    for (let row = unreadable.size > 0 ? 0 : await this.runPlainly(batch); row < batch.length;) {
      if (unreadable.has(row)) {
        await reject(unreadable.get(row++)!);
        continue;
      }
      if (this.piece.batch !== batch || row >= this.piece.end) await this.load(batch, row, row + pieceRows);
      const { start } = this.piece;
      let end = unreadable.size > 0 ? row + 1 : this.piece.end;
      while (end < this.piece.end && !unreadable.has(end)) end++;
      const halt = await this.evaluate<Halt>(`$$rows.run($$program, ${row - start}, ${end - start})`);
      row = halt ? start + halt.row + 1 : end;
      if (halt?.status === 'abort') return false;
      if (halt?.status === 'error')
        throw new UserError(
          `The script set ${this.statusName} to ERROR_PIPELINE at row ${this.rowsBefore + row}.`,
        );
      if (halt?.fault) {
        const message = this.program.describe(halt.fault);
        await reject({ row: row - 1, field: halt.fault.field ?? '', message, code: 'SCR-001' });
      }
    }
    return true;
  }

  /** Returns how many rows were run. */
  private async runPlainly(batch: Batch): Promise<number> {
    if (!this.plain || this.sandbox) return 0;
    const { done, sources, columns } = this.plain.run(batch);
    this.piece = { batch, start: 0, end: 0 };
    if (sources.length > 0) await this.context.output.write(this.outputBatch(sources, columns));
    return done;
  }

  private async load(batch: Batch, start: number, end: number): Promise<void> {
    const isFirst = !this.sandbox;
    if (isFirst) await this.open();
    this.piece = { batch, start, end: Math.min(end, batch.length) };
    await this.evaluate('$$rows.load()');
    if (isFirst) await this.runOnce('start');
  }

  private async open(): Promise<void> {
    const { plan, program, outputs, statusName } = this;
    const isVariable = (name: string): boolean =>
      name !== 'this' && program.scripts.some(({ names }) => names.has(name));
    const variable = (name: string): string => (isVariable(name) ? name : `this[${JSON.stringify(name)}]`);
    const bindings = this.bound.map(
      (index) => `${variable(plan.input[index].name)}=$$c[${plan.sent.indexOf(index)}][$$r];`,
    );
    const collections = outputs.map(({ variable: name }, at) => {
      const value = name === undefined ? '$$result' : variable(name);
      const written = `$$w[${at}](${value})`;
      const isText = plan.computed[at].type === 'String';
      return `$$c[${at}][$$r]=${isText ? `typeof ${value}==='string'?${value}:` : ''}${written};`;
    });
    const shared = [
      statusName,
      ...this.bound.map((index) => plan.input[index].name),
      ...outputs.map(({ variable: name = '' }) => name),
    ];
    this.sandbox = await Sandbox.open({ services: this.services(), waits: this.waits });
    await program.load(this.sandbox, {
      globals: globalsSource(this.dialect, { ...plan, heedsStatus: this.plain?.heedsStatus }),
      shared: shared.filter(isVariable),
      keepsResult: outputs.some(({ variable: name }) => name === undefined),
      members: `bind:($$c,$$r)=>{${bindings.join('')}},collect:($$c,$$r,$$w)=>{${collections.join('')}},status:()=>${variable(statusName)}`,
    });
    if (this.plain) await this.sandbox.evaluate(this.plain.handOver());
  }

  private async runOnce(role: 'start' | 'end'): Promise<void> {
    const index = this.indexOf(role);
    if (index < 0) return;
    // The JavaScript transform's start script sees the fields of the first row.
    const bind = role === 'start' && this.dialect === 'javascript' ? '$$rows.bindFirst($$program);' : '';
    const fault = await this.evaluate<Fault>(`${bind}$$rows.runOnce($$program.scripts[${index}])`);
    if (fault) throw new UserError(`${this.program.describe(fault)}.`);
  }

  private async evaluate<T>(code: string): Promise<T | undefined> {
    const result = await this.sandbox!.evaluate<T>(code);
    await this.send();
    return result;
  }

  private async send(): Promise<void> {
    for (const assignment of this.assignments.values())
      await this.context.pipeline.setVariable(...assignment);
    this.assignments.clear();
    for (const batch of this.made.splice(0)) await this.context.output.write(batch);
  }

  private outputBatch(sources: number[], values: Wire[][]): Batch {
    const { outputFields } = this.context;
    const column = (index: number, at: number) =>
      columnFromWire(values[at], outputFields[index].type, sources.length);
    if (this.plan.makesRows)
      return new Batch(
        outputFields,
        outputFields.map((_, index) => column(index, index)),
        sources.length,
      );
    const { batch, start } = this.piece;
    const rows = Int32Array.from(sources, (row) => start + row);
    const columns = [...(rows.length === batch.length ? batch : batch.take(rows)).stored];
    this.outputs.forEach(({ index }, at) => (columns[index] = column(index, at)));
    return new Batch(outputFields, columns, rows.length);
  }

  private services(): Services {
    const { context, plan } = this;
    const joined = new JoinedTexts();
    const waiting = { ...fileServices(context.files), sleep: (millis: number) => context.sleep(millis) };
    return {
      ...commonServices(context),
      ...(this.waits && waiting),
      rows: () => {
        const { batch, start, end } = this.piece;
        return plan.sent.map((index, at) => {
          const { type } = plan.input[index];
          const values = columnToWire(batch.column(index), type, start, end);
          return type === 'String' ? joined.offer(at, values) : values;
        });
      },
      joinedInput: (at: number) => joined.input(at),
      joinedOutput: (at: number, count: number, nulls: number[], text: string) =>
        joined.accept(at, count, nulls, text),
      emit: (sources: number[], columns: (Wire[] | null)[]) => {
        this.made.push(
          this.outputBatch(
            sources,
            columns.map((column, at) => column ?? joined.output(at)),
          ),
        );
        return this.waits ? this.send() : undefined;
      },
      setOwnVariable: (name: string, value: string | null) => context.variables.set(name, value),
      setVariable: (name: string, value: string, scope: VariableScope) => {
        context.variables.set(name, value);
        // Only the last value is sent on, and in the order of the last assignments.
        this.assignments.delete(scope + name);
        this.assignments.set(scope + name, [name, value, scope]);
      },
      edit: (name: keyof typeof EDITS, text: string) => EDITS[name](text),
      countMatches: (text: string, pattern: string) => regexOf(pattern).findAll(text).length,
      canEncode(text: string, encoding: string) {
        const { encode, decode } = charsetOf(encoding);
        return decode(encode(text)) === text;
      },
    };
  }
}
