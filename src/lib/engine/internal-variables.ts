import type { FlowKind } from '$lib/model/flow/flow';
import { fileNameOf, fileUri, folderOf } from './paths';

export const INTERNAL_PREFIXES = { pipeline: 'Internal.Pipeline', workflow: 'Internal.Workflow' };

export function internalVariables(kind: FlowKind, name: string, path: string): Record<string, string> {
  const prefix = INTERNAL_PREFIXES[kind];
  const folder = fileUri(folderOf(path));
  return {
    [`${prefix}.Name`]: name,
    [`${prefix}.ID`]: crypto.randomUUID(),
    [`${prefix}.Filename.Name`]: fileNameOf(path),
    [`${prefix}.Filename.${kind === 'pipeline' ? 'Directory' : 'Folder'}`]: folder,
    'Internal.Entry.Current.Folder': folder,
  };
}
