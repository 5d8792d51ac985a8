import { UserError } from '$lib/data/errors';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { GridModel } from '../grid/grid-model.svelte';
import { downloadTable } from '../grid/grid-text';
import { withUpstream } from '../operations/reach';
import { pinnedSubstitutes } from './pinning';
import type { RowsView } from './views';
import { fetchRows, MOST_FETCHED_MB } from './whole-rows';

/** All the rows of which a view has a sample. */
export async function downloadAll(editor: FlowEditor, { from, to }: RowsView): Promise<void> {
  const running = withUpstream(editor.layout!, [from], (name) => editor.pins.has(name));
  const partial = running.find((name) => editor.pins.get(name)?.isPartial);
  if (partial)
    throw new UserError(`The pin on '${partial}' has only its first rows. Unpin it to export them all.`);
  const others = editor.layout!.edges.filter(
    (hop) => hop.to === to && hop.from !== from && running.includes(hop.from),
  );
  if (others.length > 0)
    throw new UserError(`'${to}' has several hops into it. Select '${from}' to export its rows.`);
  const substitutes = await pinnedSubstitutes(editor, running);
  // The rows of one hop are caught at its far end.
  if (to !== undefined) substitutes[to] = 'bypass';
  const fetched = await fetchRows(editor, to ?? from, { substitutes, skipsWriters: true });
  if (fetched?.isPartial)
    throw new UserError(
      `The export was stopped. For more than ${MOST_FETCHED_MB} MB, add a Text file output and run.`,
    );
  if (fetched) downloadTable(new GridModel(() => fetched.rows), from);
}
