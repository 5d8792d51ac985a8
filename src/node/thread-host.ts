import type { ThreadHost } from '$lib/engine/host';
import { NodeFiles } from './files';
import { MirroredFiles, type MirrorSetup } from './mirrored-files';

export interface NodeSetup {
  readonly currentFolder: string;
  readonly mirror?: MirrorSetup;
}

export function createThreadHost({ currentFolder, mirror }: NodeSetup): ThreadHost {
  const files = new NodeFiles(currentFolder);
  return {
    files: mirror ? new MirroredFiles(files, mirror) : files,
    yieldToEvents: () => new Promise((resolve) => setImmediate(resolve)),
  };
}
