// A remote run outlives the tab, so its ticket is kept until nothing more is to be had from it.
import type { RemoteTicket } from '$lib/engine/run-types';
import { loadPreference, savePreference } from '$lib/storage/preferences';
import type { FlowEditor } from '../document/flow-editor.svelte';

export function loadTicket({ project, path }: FlowEditor): Promise<RemoteTicket | undefined> {
  return loadPreference(project.id, `remote run ${path}`);
}

export function saveTicket({ project, path }: FlowEditor, ticket: RemoteTicket | undefined): Promise<void> {
  return savePreference(project.id, `remote run ${path}`, ticket);
}
