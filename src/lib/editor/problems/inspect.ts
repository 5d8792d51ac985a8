// Finding and fixing the problems of an open file.
import { fileSystemOf, PROJECT_HOME } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { mayRunUnasked } from '../sharing/received';
import { runPathOf } from '../run/launch';
import { loadRunOptions, valuesOf } from '../run/run-options';
import { chooseLocalFiles } from '../ui/transfer';
import { findProblems } from './find-problems';
import { orderProblems } from './order';
import type { Fix, Problem } from './problem';
import { Surroundings } from './surroundings';

export async function inspect(editor: FlowEditor, signal: AbortSignal): Promise<void> {
  const { project, flow, layout } = editor;
  const show = (problems: readonly Problem[]): void => void (signal.aborted || (editor.found = problems));
  const variables = editor.variables.copy();
  // A parameter with no default is its caller's to give.
  for (const { name } of flow.parameters) if (variables.get(name) === '') variables.set(name, null);
  variables.setAll(valuesOf(editor, await loadRunOptions(editor)));
  const view = {
    files: fileSystemOf(project.record),
    metadata: project.metadata,
    entries: project.entries
      .filter(({ kind }) => kind === 'file')
      .map(({ path, size, modified }) => ({
        path: `${PROJECT_HOME}/${path}`,
        size,
        version: `${project.id} ${size} ${modified} ${path}`,
      })),
    standIns: new Set(
      [...project.databases.ways].filter(([, { kind }]) => kind === 'stand-in').map(([name]) => name),
    ),
  };
  const surroundings = new Surroundings(view, flow, `${PROJECT_HOME}/${runPathOf(editor)}`);
  const problems = await findProblems({ flow, layout, variables, surroundings });
  if (
    !layout?.pipeline.nodes.some((node) => layout.declarationOf(node)?.neededOrders) ||
    !(await mayRunUnasked(editor))
  )
    return show(problems);
  // Until the sample has been looked at again, what it last showed holds.
  show([...problems, ...(editor.found ?? []).filter(({ isFromRows }) => isFromRows)]);
  const { rowsOnHop } = await import('../live/sampling');
  show([...problems, ...(await orderProblems(layout, (hop) => rowsOnHop(editor, layout, hop, signal)))]);
}

export async function applyFix(editor: FlowEditor, fix: Fix): Promise<void> {
  const { project } = editor;
  if ('edit' in fix) {
    const edited = await fix.edit(editor.flow);
    editor.edit(() => edited);
  } else if ('upload' in fix) {
    const [file] = await chooseLocalFiles({});
    if (file) await project.files.write(fix.upload, file);
  } else if (fix.metadata.type === 'rdbms') {
    await (await import('../databases/reaching/access')).chooseWay(editor, fix.metadata.name);
  } else {
    await (
      await import('../metadata/editing')
    ).editMetadata(project, fix.metadata.type, '', fix.metadata.name);
  }
}
