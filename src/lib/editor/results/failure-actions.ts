import type { Failure } from '$lib/engine/result';
import { catalogue } from '$lib/look/declarations';
import { freePlace, NODE_SPACING } from '$lib/look/geometry';
import { addHop } from '$lib/look/hops';
import { errorHandlingOf, withErrorHandling } from '$lib/look/ports';
import { addNode } from '$lib/model/flow/edit';
import { findNode, freeNodeName, type Pipeline } from '$lib/model/flow/flow';
import { projectPathOf } from '$lib/storage/runner';
import { FlowEditor } from '../document/flow-editor.svelte';

export function canAddErrorHop({ flow }: FlowEditor, name: string): boolean {
  return (
    flow.kind === 'pipeline' &&
    !!catalogue.transforms.get(findNode(flow, name)!.type)?.errorHop &&
    !errorHandlingOf(flow, name)
  );
}

/** It leads to a Dummy, where the rejected rows can be seen with their reasons. */
export async function addErrorHop(editor: FlowEditor, source: string): Promise<void> {
  await catalogue.load('pipeline', ['Dummy']);
  const { x, y } = findNode(editor.flow, source)!;
  const target = freeNodeName(editor.flow, 'Rejected rows');
  editor.edit((flow) => {
    const place = freePlace(flow, { x, y: y + NODE_SPACING.y });
    const added = addNode(flow as Pipeline, catalogue.transforms.get('Dummy')!, { name: target, ...place });
    return withErrorHandling(addHop(added, { from: source, to: target }), source, { target });
  });
  editor.results.showLive();
  await editor.view?.reveal(target);
}

/** The project's file that failed, where this one only called it. */
export function otherFileOf({ project, path }: FlowEditor, { file }: Failure): string | undefined {
  const failed = file && projectPathOf(file);
  return failed !== path && project.entries.some((entry) => entry.path === failed) ? failed : undefined;
}

export async function showInOtherFile(
  { project }: FlowEditor,
  path: string,
  failure: Failure,
): Promise<void> {
  await project.tabs.open(path);
  const opened = project.tabs.active;
  if (!(opened instanceof FlowEditor) || !failure.node) return;
  opened.results.calledFailure = failure;
  opened.results.showTab('');
  await opened.reveal(failure.node);
}
