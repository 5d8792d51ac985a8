import type { ThreadHost } from '$lib/engine/host';
import { NodeFiles } from './files';

export interface NodeSetup {
  readonly currentFolder: string;
}

export function createThreadHost({ currentFolder }: NodeSetup): ThreadHost {
  return {
    files: new NodeFiles(currentFolder),
    yieldToEvents: () => new Promise((resolve) => setImmediate(resolve)),
  };
}
