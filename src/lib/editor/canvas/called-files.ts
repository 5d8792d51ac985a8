// The pipeline or workflow that an action or transform calls.
import { UserError } from '$lib/data/errors';
import { declarationOf, settingsOf } from '$lib/look/declarations';
import { flowKindOf, type FlowNode } from '$lib/model/flow/flow';
import { textsWithRole } from '$lib/model/settings/values';
import { fileSystemOf, projectPathOf } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { openChildRun } from '../run/child-runs';

export function calledFileOf({ flow }: FlowEditor, node: FlowNode): string | undefined {
  const files = textsWithRole(
    declarationOf(flow.kind, node)?.settings ?? {},
    settingsOf(flow.kind, node),
    'file',
  );
  return files.find(
    ({ setting, text }) => setting.of === 'pipeline' || setting.of === 'workflow' || flowKindOf(text),
  )?.text;
}

/** With the results of its latest run from here, if it has had one. */
export async function openCalledFile(editor: FlowEditor, node: FlowNode): Promise<void> {
  const { project, variables, results } = editor;
  const written = calledFileOf(editor, node)!;
  const resolved = fileSystemOf(project.record).resolve(variables.resolve(written));
  const child = results.run?.steps.findLast(({ action }) => action === node.name)?.children.at(-1);
  // A variable that only the run knew leaves the name unresolved here.
  if (child && (child.path === resolved || resolved.includes('${'))) return openChildRun(project, child);
  const path = projectPathOf(resolved);
  if (!path) throw new UserError(`${written} is not in this project.`);
  await project.tabs.open(path);
}
