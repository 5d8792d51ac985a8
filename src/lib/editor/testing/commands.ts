import type { FlowEditor } from '../document/flow-editor.svelte';
import { ensureNamed } from '../document/naming';
import { dialogs } from '../ui/dialogs.svelte';

export function hasRowsForTest({ flow, results: { run } }: FlowEditor): boolean {
  return flow.kind === 'pipeline' && run?.id === 0 && run.samples.size > 0;
}

export async function makeUnitTest(editor: FlowEditor): Promise<void> {
  if (!(await ensureNamed(editor))) return;
  const name = await dialogs.open(import('./NewTestDialog.svelte'), { editor });
  if (name) await showUnitTests(editor, name);
}

/** With a name, it runs that test at once. */
export async function showUnitTests(editor: FlowEditor, first?: string): Promise<void> {
  if (await ensureNamed(editor)) await dialogs.open(import('./TestsDialog.svelte'), { editor, first });
}
