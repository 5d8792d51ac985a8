// Runs a transform's scripts over rows, in the sandbox: see formats/script/guest/bridge.ts.
import type { ValueType } from '$lib/data/field';
import type { Bridge, Fault, Globals, Loose } from '$lib/formats/script/guest/bridge';
import type { FieldInfo, RowMetaMaker } from '$lib/formats/script/guest/row-meta';
import type { Wire } from '$lib/formats/script/wire';

export interface RowPlan {
  readonly transform: string;
  readonly copy: number;
  readonly pipeline: string;
  readonly input: readonly FieldInfo[];
  readonly output: readonly FieldInfo[];
  /** The names and texts of the scripts. */
  readonly tabs: readonly { readonly name: string; readonly text: string }[];
  readonly rowScript: number;
  /** The input fields that are sent in. */
  readonly sent: readonly number[];
  /** What the script computes: the type of each value, and its place in the output. */
  readonly computed: readonly { readonly type: ValueType; readonly name: string; readonly index: number }[];
  /** Whether the script sees each row as an array, and whether all of each output row comes from it. */
  readonly readsRows: boolean;
  readonly makesRows: boolean;
  readonly statusIsDeclared: boolean;
  /** Where earlier rows have settled it. */
  readonly heedsStatus?: boolean;
  /** Between the texts of a column that crosses as one string. */
  readonly separator: string;
}

export interface RowProgram {
  readonly scripts: readonly (() => void)[];
  /** Sets the variables of the fields. */
  bind(columns: Loose[][], row: number): void;
  /** Writes each computed value at a row of its column. */
  collect(columns: Wire[][], row: number, writers: ((value: Loose) => Wire)[]): void;
  status(): Loose;
}

/** Why a run of rows ended early. */
export interface Halt {
  readonly row: number;
  readonly fault?: Fault;
  readonly status?: 'abort' | 'error';
}

export interface Rows {
  readonly counts: { read: number; written: number };
  readonly globals: Globals;
  load(): void;
  bindFirst(program: RowProgram): void;
  run(program: RowProgram, start: number, end: number): string | undefined;
  runOnce(script: () => void): string | undefined;
}

export function makeRows(bridge: Bridge, plan: RowPlan, rowMetaOf: RowMetaMaker): Rows {
  const { stringify } = JSON;
  const ROWS_PER_PUT = 1000;
  const scope: Globals = globalThis;
  const counts = { read: 0, written: 0 };
  const computedWriters = plan.computed.map(({ type, name }) => bridge.writer(type, name));
  const outputWriters = plan.output.map(({ type, name }) => bridge.writer(type, name));
  const made: readonly { type: ValueType }[] = plan.makesRows ? plan.output : plan.computed;
  const noColumns = (): Wire[][] => made.map(() => []);
  let input: Loose[][] = [];
  let output = noColumns();
  /** For each output row, the input row that it comes from. */
  let sources: number[] = [];
  let row: Loose[] | null = null;
  let { heedsStatus } = plan;

  /** Text crosses quickest as one string. Returns the column where it cannot, and so must go as JSON. */
  function sendJoined(column: Wire[], at: number): Wire[] | null {
    if (made[at].type !== 'String') return column;
    const nulls: number[] = [];
    for (let row = -1; (row = column.indexOf(null, row + 1)) >= 0;) nulls.push(row);
    const joined = column.join(plan.separator);
    return !joined.includes('\0') && bridge.callWithText(joined, 'joinedOutput', at, sources.length, nulls)
      ? null
      : column;
  }

  function received(column: Wire[] | { nulls: number[] }, at: number): Loose[] {
    if (Array.isArray(column)) return column.map(bridge.reader(plan.input[plan.sent[at]].type));
    const texts = bridge.call('joinedInput', at).split(plan.separator);
    for (const row of column.nulls) texts[row] = null;
    return texts;
  }

  function flush(): void {
    if (sources.length > 0) bridge.call('emit', sources, output.map(sendJoined));
    [sources, output] = [[], noColumns()];
  }

  function putRow(values: Loose[], computed: Wire[][] = []): void {
    const wires = outputWriters.map((write, index) => {
      const at = computed.length > 0 ? plan.computed.findLastIndex((field) => field.index === index) : -1;
      return at < 0 ? write(values[index]) : computed[at][0];
    });
    wires.forEach((wire, index) => output[index].push(wire));
    counts.written++;
    if (sources.push(0) >= ROWS_PER_PUT) flush();
  }

  function run(program: RowProgram, start: number, end: number): Halt | undefined {
    const { bind, collect, status } = program;
    const script = program.scripts[plan.rowScript] ?? (() => {});
    const { readsRows, makesRows } = plan;
    for (let at = start; at < end; at++) {
      counts.read++;
      try {
        if (readsRows) {
          scope.previousRow = row;
          scope.row = row = input.map((column) => column[at]);
          scope.rowNumber = counts.read;
        }
        bind(input, at);
        script();
        // As in Hop, the status counts only if the first row leaves one.
        heedsStatus ??= plan.statusIsDeclared || status() !== undefined;
        const code = heedsStatus ? status() | 0 : 0;
        if (code === -1 || code === -2) return { row: at, status: code === -1 ? 'abort' : 'error' };
        if (code !== 0) continue;
        if (makesRows) {
          const computed = plan.computed.map(() => []);
          collect(computed, 0, computedWriters);
          putRow(row!, computed);
        } else {
          collect(output, sources.length, computedWriters);
          sources.push(at);
          counts.written++;
        }
      } catch (error) {
        return { row: at, fault: bridge.fault(error) };
      }
    }
  }

  return {
    counts,
    globals: {
      rowMeta: rowMetaOf(plan.input),
      outputRowMeta: rowMetaOf(plan.output),
      putRow: (values: Loose[]) => putRow(values),
      createRowCopy: (size: number) =>
        Array.from({ length: Math.max(size, plan.input.length) }, (_, index) => row?.[index] ?? null),
    },
    load() {
      input = bridge.call('rows').map(received);
    },
    bindFirst: (program) => program.bind(input, 0),
    run(program, start, end) {
      const halt = run(program, start, end);
      flush();
      return stringify(halt);
    },
    runOnce(script) {
      try {
        script();
      } catch (error) {
        return stringify(bridge.fault(error));
      }
      flush();
    },
  };
}
