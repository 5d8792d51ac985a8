// What the JavaScript action's script sees. It runs in the sandbox: see formats/script/guest/bridge.ts.
import type { LineCounts, ResultFile } from '$lib/engine/result';
import type { Bridge, Globals, Loose } from '$lib/formats/script/guest/bridge';
import type { FieldInfo, RowMetaMaker } from '$lib/formats/script/guest/row-meta';
import type { Wire } from '$lib/formats/script/wire';

export interface ActionFacts {
  readonly action: string;
  readonly workflow: string;
  readonly number: number;
  readonly success: boolean;
  readonly stopped: boolean;
  readonly errors: number;
  readonly exitStatus: number;
  readonly counts: LineCounts;
  readonly files: readonly ResultFile[];
  readonly isWindows: boolean;
}

export interface WireRows {
  readonly fields: readonly FieldInfo[];
  readonly rows: readonly Wire[][];
}

export function actionGlobals(
  bridge: Bridge,
  facts: ActionFacts,
  logged: Globals,
  rowMetaOf: RowMetaMaker,
): Globals {
  const { call, closed, list } = bridge;
  const { counts } = facts;

  function resultRows({ fields, rows }: WireRows): Globals[] {
    const meta = rowMetaOf(fields);
    const readers = fields.map(({ type }) => bridge.reader(type));
    return rows.map((wires) => {
      const data = wires.map((wire, index) => readers[index](wire));
      const row: Globals = {
        getRowMeta: () => meta,
        getData: () => data,
        size: meta.size,
        getValueMeta: meta.getValueMeta,
      };
      for (const type of ['String', 'Integer', 'Number', 'BigNumber', 'Date', 'Boolean'])
        row[`get${type}`] = (which: Loose, otherwise: Loose) => meta[`get${type}`](data, which, otherwise);
      return closed('row', row);
    });
  }

  function resultFile({ path, origin }: ResultFile): Globals {
    const url = `file://${path[0] === '/' ? '' : '/'}${path}`;
    const toString = (): string => url;
    const name = closed('fileName', {
      toString,
      getURI: toString,
      getPath: () => path,
      getBaseName: () => path.slice(path.lastIndexOf('/') + 1),
      getExtension: () => /\.([^./]*)$/.exec(path)?.[1] ?? '',
    });
    const file = closed('file', {
      toString,
      getURL: toString,
      getName: () => name,
      exists: () => call('exists', path),
    });
    return closed('resultFile', { toString, getFile: () => file, getOrigin: () => origin });
  }

  const rows = list((call('resultRows') as WireRows[] | undefined)?.flatMap(resultRows) ?? []);
  const files = list(facts.files.map(resultFile));
  const result: Globals = {
    getResult: () => facts.success,
    isStopped: () => facts.stopped,
    getNrErrors: () => facts.errors,
    getExitStatus: () => facts.exitStatus,
    setExitStatus: (status: number) => call('exitStatus', +status),
    // As in Hop, the action's own outcome then replaces these.
    setNrErrors: () => {},
    setResult: () => {},
    getEntryNr: () => facts.number,
    getActionNr: () => facts.number,
    getNrFilesRetrieved: () => 0,
    getRows: () => rows,
    getResultFilesList: () => files,
    getResultFiles: () =>
      closed('files', { size: () => files.length, isEmpty: () => files.length === 0, values: () => files }),
    getLogText: () => call('logText'),
  };
  const lines: Globals = {};
  for (const [counter, count] of Object.entries(counts)) {
    result[`getNrLines${counter[0].toUpperCase()}${counter.slice(1)}`] = () => count;
    lines[`lines_${counter}`] = count;
  }

  const setVariable = (scope: string) => (name: Loose, value: Loose) =>
    call('setVariable', `${name}`, value === null ? null : `${value}`, scope);
  const workflowOf = (scope: string, members: Globals): Globals =>
    closed('parent_workflow', { ...logged, setVariable: setVariable(scope), ...members });
  const getName = (): string => facts.workflow;
  const workflow = workflowOf('current', {
    getWorkflowName: getName,
    getWorkflowMeta: () => closed('workflowMeta', { getName }),
    getParameterValue: logged.getVariable,
    getLogChannel: () => closed('log', logged),
    getParentWorkflow: () => (call('hasParent') ? workflowOf('parent', {}) : null),
  });
  const action = closed('action', {
    ...logged,
    // Hop's action has a copy of the variables, which is dropped after it.
    setVariable: setVariable('action'),
    getName: () => facts.action,
    getParentWorkflow: () => workflow,
    getLogChannel: () => closed('log', logged),
  });
  return {
    ...lines,
    ...{ action, _action_: action, __action__: action, _entry_: action },
    ...{ parent_workflow: workflow, parent_job: workflow },
    rows,
    log: closed('log', logged),
    previous_result: closed('previous_result', result),
    errors: facts.errors,
    exit_status: facts.exitStatus,
    files_retrieved: 0,
    nr: facts.number,
    is_windows: facts.isWindows,
  };
}
