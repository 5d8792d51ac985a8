// What the buttons of a transform's form do with its database.
import { UserError } from '$lib/data/errors';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import type { TransformNode } from '$lib/model/flow/flow';
import { discoveryContext, type Discoveries } from '../../document/discoveries.svelte';
import { showFieldList } from '../../forms/open-forms';
import { dialogs } from '../../ui/dialogs.svelte';
import { toasts } from '../../ui/toasts.svelte';
import { connectionsIn } from '../project-databases.svelte';
import { ensureWay } from '../reaching/access';
import type { DatabaseScope } from '../surroundings';

/** A transform as its open form has it. */
export interface DraftNode {
  readonly scope: DatabaseScope;
  readonly name: string;
  readonly discoveries: Discoveries;
  layout(): PipelineLayout;
  nodeOf(name: string): TransformNode;
}

function connectionsOf(layout: PipelineLayout, node: TransformNode): string[] {
  return connectionsIn(layout.declarationOf(node), layout.contextOf(node).settings);
}

/** Asks the databases upstream whose fields are not known. Gives false if the user chooses no way to one. */
export async function learnInput({ scope, name, discoveries, layout, nodeOf }: DraftNode): Promise<boolean> {
  const upstream = new Set([name]);
  for (const later of upstream)
    for (const { from, to } of layout().edges) if (to === later) upstream.add(from);
  upstream.delete(name);
  const unknown = (): string[] => [...upstream].filter((one) => layout().of(one).isOpen);
  const connections = unknown().flatMap((one) => connectionsOf(layout(), nodeOf(one)));
  if (connections.length === 0) return true;
  for (const connection of new Set(connections)) if (!(await ensureWay(scope, connection))) return false;
  scope.project.databases.refresh();
  await toasts.during('Asking the database…', discoveries.settle(unknown));
  for (const one of unknown()) {
    const reason = discoveries.reasonOf(one);
    if (reason) throw new UserError(`The fields of '${one}' are not known. ${reason}`);
  }
  return true;
}

async function prepare(draft: DraftNode): Promise<[TransformNode, TransformDeclaration, string] | undefined> {
  const node = draft.nodeOf(draft.name);
  const [connection] = connectionsOf(draft.layout(), node);
  if (!connection) throw new UserError('Choose a connection first.');
  if (!(await ensureWay(draft.scope, connection)) || !(await learnInput(draft))) return undefined;
  return [node, draft.layout().declarationOf(node)!, connection];
}

export async function showDatabaseFields(draft: DraftNode): Promise<void> {
  if (!(await prepare(draft))) return;
  const { scope, name, discoveries, layout } = draft;
  scope.project.databases.refresh();
  await toasts.during(
    'Asking the database…',
    discoveries.settle(() => layout().of(name)),
  );
  const { output, problem, isOpen } = layout().of(name);
  const unknown = isOpen ? (discoveries.reasonOf(name) ?? 'Only a run can tell them.') : undefined;
  await showFieldList(`Output fields of ${name}`, problem ? [] : output, problem?.message ?? unknown);
}

export async function showRequiredSql(draft: DraftNode): Promise<void> {
  const [node, declaration, connection] = (await prepare(draft)) ?? [];
  if (!node || !declaration || !connection) return;
  const context = draft.layout().contextOf(node);
  if (context.input.length === 0)
    throw new UserError('No fields come in yet. Draw a hop to this transform first.');
  await dialogs.open(import('../sql/RequiredSqlDialog.svelte'), {
    scope: draft.scope,
    transform: draft.name,
    connection,
    find: (signal) =>
      declaration.requiredSql!(discoveryContext(draft.scope.project, context, { isAsked: true, signal })),
  });
}
