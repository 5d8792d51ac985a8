// Opening each kind of form, and putting its answer into the flow.
import type { Field } from '$lib/data/field';
import { errorHandlingOf, withErrorHandling } from '$lib/look/ports';
import { editFlow, editNode, editNodeSettings, sameName } from '$lib/model/flow/edit';
import {
  findNode,
  FLOW_FORMATS,
  type FlowNode,
  type Pipeline,
  type TransformNode,
} from '$lib/model/flow/flow';
import {
  ERROR_HANDLING_SCHEMA,
  PARTITIONING_SCHEMA,
  TRANSFORM_SCHEMA,
  type Parameter,
} from '$lib/model/flow/schemas';
import { readSettings } from '$lib/model/settings/read';
import { choice, optionsOf, type Schema, type Setting, type Settings } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { dialogs } from '../ui/dialogs.svelte';
import { capitalised } from '../ui/format';
import { toasts } from '../ui/toasts.svelte';
import type { FormScope } from './scope';

/** The outcome of a form's Test button. */
export interface Verdict {
  readonly isGood: boolean;
  readonly title: string;
  readonly message: string;
}

export interface FormQuestion<Values extends Settings> {
  readonly title: string;
  readonly description?: string;
  readonly scope: FormScope;
  readonly schema: Schema;
  readonly values: Values;
  /** Says what keeps these values from being taken. */
  check?(values: Values): string | undefined;
  /** Gives the form a Test button. */
  test?(values: Values): Promise<Verdict>;
}

/** Shows the form of any schema, and gives the new values. */
export async function askForSettings<Values extends Settings>(
  question: FormQuestion<Values>,
): Promise<Values | undefined> {
  return (await dialogs.open(import('./SettingsDialog.svelte'), question)) as Values | undefined;
}

export async function openNodeForm(editor: FlowEditor, name: string): Promise<void> {
  const [edited, { applyForm }] = await Promise.all([
    dialogs.open(import('./NodeDialog.svelte'), { editor, node: findNode(editor.flow, name)! }),
    import('../fields/renaming'),
  ]);
  if (!edited) return;
  const { flow } = edited;
  const isDone =
    flow.kind === 'pipeline' ? await applyForm(editor, name, flow, edited.name) : editor.edit(() => flow);
  if (isDone && edited.name !== name) await editor.view?.reveal(edited.name);
}

/** For a table or condition that sits in a cell. */
export async function editNested(scope: FormScope, setting: Setting, value: unknown): Promise<unknown> {
  const schema = { value: { ...setting, advanced: false, when: undefined } };
  return (await askForSettings({ title: setting.label, scope, schema, values: { value } }))?.value;
}

/** For a table's line that has more columns than fit side by side. */
export function editLine(
  scope: FormScope,
  title: string,
  columns: Schema,
  values: Settings,
): Promise<Settings | undefined> {
  const unfolded = Object.entries(columns).map(([name, column]) => [name, { ...column, advanced: false }]);
  return askForSettings({ title, scope, schema: Object.fromEntries(unfolded), values });
}

export async function editProperties(editor: FlowEditor): Promise<void> {
  const { kind, name, namedAfterFile, description, parameters } = editor.flow;
  const { schema } = FLOW_FORMATS[kind];
  const values = await askForSettings({
    title: `${capitalised(kind)} properties`,
    description: 'A parameter is a ${variable} whose value can be given for each run.',
    scope: editor,
    schema: {
      parameters: schema.parameters,
      description: { ...schema.description, role: 'multiline' } as Setting,
      namedAfterFile: schema.namedAfterFile,
      name: { ...schema.name, when: { namedAfterFile: false } },
    },
    values: { name, namedAfterFile, description, parameters },
    check: (changed) => parameterProblem(changed.parameters),
  });
  if (values) editor.edit((flow) => editFlow(flow, values));
}

function parameterProblem(parameters: readonly Parameter[]): string | undefined {
  const names = parameters.map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (names.includes('')) return 'Every parameter needs a name.';
  return twice && `Two parameters are called ${twice}.`;
}

export async function editCopies(editor: FlowEditor, node: FlowNode): Promise<void> {
  const values = await askForSettings({
    title: `Copies of ${node.name}`,
    description: 'Each copy runs on a worker of its own and takes a share of the rows.',
    scope: editor,
    schema: { copies: TRANSFORM_SCHEMA.copies },
    values: { copies: (node as TransformNode).copies },
    check: ({ copies }) =>
      /^[1-9]\d*$|\$\{|%%/.test(copies) ? undefined : 'Give a whole number or a variable.',
  });
  if (values) editor.edit((flow) => editNode(flow, node.name, values));
}

export async function editPartitioning(editor: FlowEditor, { name, element }: FlowNode): Promise<void> {
  const { project, variables, layout } = editor;
  const values = await askForSettings({
    title: `Partitioning of ${name}`,
    description:
      'One copy runs for each partition. Rows stay in theirs while the next transforms have the same schema.',
    scope: { project, variables, fields: () => layout!.of(name).input },
    schema: PARTITIONING_SCHEMA,
    values: readSettings(PARTITIONING_SCHEMA, element),
    check: ({ method, field }) =>
      method === 'ModPartitioner' && field === '' ? 'Choose a field.' : undefined,
  });
  if (values) editor.edit((flow) => editNodeSettings(flow, name, PARTITIONING_SCHEMA, values));
}

export async function editErrorHandling(editor: FlowEditor, { name }: FlowNode): Promise<void> {
  const pipeline = editor.flow as Pipeline;
  const next = pipeline.hops.filter(({ from }) => sameName(from, name)).map(({ to }) => to);
  if (next.length === 0) return toasts.info(`First draw a hop from '${name}' for its error rows to take.`);
  const { target, enabled, ...rest } = ERROR_HANDLING_SCHEMA;
  const values = await askForSettings({
    title: `Error handling of ${name}`,
    description: 'A row that fails goes down a hop with these fields added, and the run goes on.',
    scope: editor,
    schema: {
      enabled: { ...enabled, hidden: false },
      target: choice(target.key, { label: 'Send error rows to', options: optionsOf(next) }),
      ...rest,
    },
    values: {
      ...(errorHandlingOf(pipeline, name) ?? {
        ...initialSettings(ERROR_HANDLING_SCHEMA),
        source: name,
        target: next.at(-1)!,
      }),
      enabled: true,
    },
  });
  if (!values) return;
  // Only its absence switches error handling off.
  const others = pipeline.errorHandling.filter(({ source }) => !sameName(source, name));
  editor.edit((flow) =>
    values.enabled
      ? withErrorHandling(flow as Pipeline, name, values)
      : editFlow(flow, { errorHandling: others }),
  );
}

export function showFields(editor: FlowEditor, name: string, side: 'input' | 'output'): Promise<void> {
  const layout = editor.layout!.of(name);
  const problem = side === 'output' ? layout.problem?.message : undefined;
  return showFieldList(`${capitalised(side)} fields of ${name}`, layout[side], problem);
}

export function showFieldList(title: string, fields: readonly Field[], problem?: string): Promise<void> {
  return dialogs.open(import('./FieldsDialog.svelte'), { title, fields, problem });
}
