// Runs a plain script over rows, for as long as it can, and then hands its variables to the sandbox.
import type { Batch } from '$lib/data/batch';
import type { Globals, Loose } from '$lib/formats/script/guest/bridge';
import { idleBridge } from '$lib/formats/script/program';
import type { Script } from '$lib/formats/script/source';
import { columnToWire, type Wire } from '$lib/formats/script/wire';
import type { RowPlan } from './guest/rows';
import { giveUp } from './plain-library';
import { PlainScript } from './plain-script';

export interface PlainResult {
  /** How many rows were run. */
  readonly done: number;
  readonly sources: number[];
  readonly columns: Wire[][];
}

function literal(value: Loose): string {
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}

export class PlainRows {
  private readonly names: string[];
  private readonly script: PlainScript;
  heedsStatus: boolean | undefined;

  /** Undefined where the script or its fields are not plain. */
  static of(...parts: ConstructorParameters<typeof PlainRows>): PlainRows | undefined {
    try {
      return new PlainRows(...parts);
    } catch {
      return undefined;
    }
  }

  constructor(
    source: Script,
    private readonly plan: RowPlan,
    private readonly outputs: readonly (string | undefined)[],
    private readonly statusName: string,
    globals: Globals,
  ) {
    const fields = plan.sent.map((index) => plan.input[index]);
    if ([...fields, ...plan.computed].some(({ type }) => !/^(String|Integer|Number|Boolean)$/.test(type)))
      giveUp();
    this.names = [...new Set([...fields.map(({ name }) => name), ...source.variables.keys()])];
    if (outputs.some((name) => !this.names.includes(name!))) giveUp();
    this.script = new PlainScript(source, this.names, globals);
  }

  run(batch: Batch): PlainResult {
    const { plan, names, script } = this;
    const { variables } = script;
    const inputs = plan.sent.map((index) => {
      const { name, type } = plan.input[index];
      return {
        slot: names.indexOf(name),
        isText: type === 'String',
        values: columnToWire(batch.column(index), type, 0, batch.length),
      };
    });
    const outputs = plan.computed.map(({ type, name }, at) => ({
      slot: names.indexOf(this.outputs[at]!),
      write: idleBridge.writer(type, name),
      values: [] as Wire[],
    }));
    const statusSlot = names.indexOf(this.statusName);
    const before = [...variables];
    const sources: number[] = [];
    let row = 0;
    try {
      for (; row < batch.length; row++) {
        for (let slot = 0; slot < names.length; slot++) before[slot] = variables[slot];
        // A number comes as text where a double cannot hold it.
        for (const { slot, isText, values } of inputs)
          variables[slot] = isText || typeof values[row] !== 'string' ? values[row] : giveUp();
        script.run();
        const status = statusSlot < 0 ? undefined : variables[statusSlot];
        const heeds = this.heedsStatus ?? (plan.statusIsDeclared || status !== undefined);
        const code = heeds ? status | 0 : 0;
        if (code < 0) giveUp();
        if (code === 0) {
          for (const { slot, write, values } of outputs) values[sources.length] = write(variables[slot]);
          sources.push(row);
        }
        this.heedsStatus = heeds;
      }
    } catch {
      // Nothing outside has changed, so the sandbox can run this row again, and say what is wrong with it.
      before.forEach((value, slot) => (variables[slot] = value));
    }
    return { done: row, sources, columns: outputs.map(({ values }) => values) };
  }

  /** Code that gives the sandbox's variables their present values. */
  handOver(): string {
    const { variables } = this.script;
    return (
      this.names.map((name, slot) => `this[${JSON.stringify(name)}]=${literal(variables[slot])};`).join('') +
      'undefined'
    );
  }
}
