import type { Point } from '$lib/look/geometry';
import { editFlow } from '$lib/model/flow/edit';
import type { Note } from '$lib/model/flow/schemas';
import type { FlowEditor } from '../document/flow-editor.svelte';

/** It joins the flow once it has text. */
export function addNote({ view }: FlowEditor, at?: Point): void {
  if (view) view.noteDraft = { place: view.onGrid(at ?? view.centre) };
}

/** A note that is left empty goes. */
export function writeNote(editor: FlowEditor, index: number, note: Note): void {
  editor.edit((flow) => {
    if (flow.notes[index]?.text === note.text) return flow;
    return editFlow(flow, { notes: flow.notes.toSpliced(index, 1, ...(note.text.trim() ? [note] : [])) });
  });
}
