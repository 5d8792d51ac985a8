// What a transform's scripts see of the run. It runs in the sandbox: see formats/script/guest/bridge.ts.
import type { Bridge, Globals, Loose } from '$lib/formats/script/guest/bridge';
import type { RowPlan, Rows } from './rows';

/** What both the JavaScript and the Script transform have. `logged` is formats/script/guest/logged.ts. */
export function transformGlobals(
  { call, closed }: Bridge,
  plan: RowPlan,
  rows: Rows,
  logged: Globals,
): Globals {
  const { rowMeta, outputRowMeta, putRow } = rows.globals;
  const members = {
    ...logged,
    setVariable: (name: Loose, value: Loose) =>
      call('setOwnVariable', `${name}`, value === null ? null : `${value}`),
  };
  const pipeline = closed('pipeline', {
    ...members,
    setVariable: (name: Loose, value: Loose) => call('setVariable', `${name}`, `${value}`, 'current'),
    getPipelineMeta: () => closed('pipelineMeta', { getName: () => plan.pipeline }),
  });
  const transform = closed('transform', {
    ...members,
    getTransformName: () => plan.transform,
    getCopy: () => plan.copy,
    getCopyNr: () => plan.copy,
    getPipeline: () => pipeline,
    getPipelineMeta: pipeline.getPipelineMeta,
    getLinesRead: () => rows.counts.read,
    getLinesWritten: () => rows.counts.written,
    getInputRowMeta: () => rowMeta,
    getOutputRowMeta: () => outputRowMeta,
    putRow: (_: unknown, values: Loose[]) => putRow(values),
  });
  const print = (...texts: Loose[]): void => call('log', 'Basic', texts.map(String).join(' '));
  return {
    ...Object.fromEntries(
      plan.tabs.filter(({ name }) => !(name in globalThis)).map(({ name, text }) => [name, text]),
    ),
    ...{ CONTINUE_PIPELINE: 0, SKIP_PIPELINE: 1, ABORT_PIPELINE: -1, ERROR_PIPELINE: -2 },
    ...{ rowMeta, outputRowMeta, print, row: null },
    console: { log: print, info: print, warn: print, error: print },
    _transform_: transform,
    transform,
  };
}

export function scriptTransformGlobals(plan: RowPlan): Globals {
  return {
    transformName: plan.transform,
    pipelineName: plan.pipeline,
    previousRow: null,
    rowNumber: 0,
    STOP_PIPELINE: -1,
    RowDataUtil: (globalThis as Globals).org?.apache.hop.core.row.RowDataUtil,
  };
}

export function specialHelpers(
  { call }: Bridge,
  plan: RowPlan,
  rows: Rows,
  runTab: (index: number) => void,
): Globals {
  const LEVELS: Globals = { d: 'Debug', l: 'Detailed', e: 'Error', m: 'Minimal', r: 'Rowlevel' };
  const SCOPES: Globals = { s: 'system', r: 'root', p: 'parent', g: 'grandparent' };
  const say = (text: Loose): void => call('log', 'Basic', String(text));
  return {
    _PipelineName_: plan.pipeline,
    getPipelineName: () => plan.pipeline,
    putRow: rows.globals.putRow,
    createRowCopy: rows.globals.createRowCopy,
    getInputRowMeta: () => rows.globals.rowMeta,
    getOutputRowMeta: () => rows.globals.outputRowMeta,
    getProcessCount: (kind: Loose) =>
      ({ r: rows.counts.read, w: rows.counts.written })[`${kind}`.toLowerCase()] ?? 0,
    Alert: say,
    println: say,
    writeToLog(...values: Loose[]) {
      const level = values.length > 1 ? LEVELS[`${values[0]}`.toLowerCase()] : 'Debug';
      if ((values.at(-1) ?? null) !== null) call('log', level ?? 'Basic', `${values.at(-1)}`);
    },
    getVariable: (name: Loose, otherwise: Loose = '') => call('variable', `${name}`) ?? `${otherwise}`,
    resolveVariable: (text: Loose) => call('resolve', `${text}`),
    setVariable(name: Loose, value: Loose, scope: Loose) {
      if (!SCOPES[scope]) throw new Error('The third argument of setVariable must be "s", "r", "p" or "g"');
      call('setVariable', `${name}`, `${value}`, SCOPES[scope]);
    },
    getEnvironmentVar: (name: Loose) => call('variable', `${name}`) ?? '',
    setEnvironmentVar: (name: Loose, value: Loose) => call('setVariable', `${name}`, `${value}`, 'system'),
    LoadScriptFromTab(name: Loose) {
      const index = plan.tabs.findIndex((tab) => tab.name === `${name}`);
      if (index < 0) throw new Error(`There is no script called '${name}'`);
      runTab(index);
    },
    LoadScriptFile: (...paths: Loose[]) =>
      paths.forEach((path) => (0, eval)(call('loadFileContent', `${path}`))),
  };
}

/** Each is the service of the same name. */
export function fileHelpers({ call }: Bridge, names: readonly string[]): Globals {
  const helper =
    (name: string) =>
    (path: Loose, ...rest: Loose[]) => {
      if (path === null || path === undefined) throw new Error(`${name} needs the name of a file`);
      return call(name, `${path}`, ...rest.map((value) => (typeof value === 'boolean' ? value : `${value}`)));
    };
  return Object.fromEntries(names.map((name) => [name, helper(name)]));
}
