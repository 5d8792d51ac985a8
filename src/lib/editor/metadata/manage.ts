import type { OpenProject } from '../project/open-project.svelte';
import { dialogs } from '../ui/dialogs.svelte';

export type MetadataRequest =
  { readonly action: 'new' | 'manage' } | { readonly action: 'edit'; readonly name: string };

/** What the New, Edit and Manage buttons beside a choice of metadata do. Gives the name to select afterwards. */
export async function manageMetadata(
  project: OpenProject,
  type: string,
  request: MetadataRequest,
): Promise<string | undefined> {
  if (request.action === 'manage') return dialogs.open(import('./MetadataList.svelte'), { project, type });
  const { editMetadata } = await import('./editing');
  return editMetadata(project, type, request.action === 'edit' ? request.name : '');
}
