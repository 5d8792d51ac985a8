import { loadPreference, savePreference } from '$lib/storage/preferences';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { preferences } from '../ui/preferences.svelte';

const FROM_LINK = 'came from a link';

export function markAsReceived(project: string): Promise<void> {
  return savePreference(project, FROM_LINK, true);
}

/** Whether even a confined sample may run. What came by link waits until its rows are asked for. */
export async function mayRunUnasked({ project, results }: FlowEditor): Promise<boolean> {
  return results.showsLive || (preferences.showLiveData && !(await loadPreference(project.id, FROM_LINK)));
}
