import type { ThreadHost } from '$lib/engine/host';
import { SchemeFiles } from '$lib/formats/sources/scheme-files';
import { NodeFiles } from './files';
import { MirroredFiles, type MirrorSetup } from './mirrored-files';

export interface NodeSetup {
  readonly currentFolder: string;
  readonly mirror?: MirrorSetup;
}

export function createThreadHost({ currentFolder, mirror }: NodeSetup): ThreadHost {
  const files = new NodeFiles(currentFolder);
  const mirrored = mirror && new MirroredFiles(files, mirror);
  const schemeFiles = new SchemeFiles(mirrored ?? files);
  return {
    files: schemeFiles,
    locateDatabase: ({ product, database }) =>
      `${product} ${mirror?.folder} ${database && files.resolve(database)}`,
    connect: async (connection) => (await import('./databases/connect')).connect(connection, schemeFiles),
    sendRequest: async (request, signal) => (await import('./web-requests')).sendRequest(request, signal),
    async runProcess(request, signal) {
      const { inMirror, runProcess } = await import('./processes');
      return runProcess(
        mirrored ? inMirror(request, mirrored) : { ...request, folder: request.folder ?? currentFolder },
        signal,
      );
    },
    sendMail: async (mail, signal) => (await import('./smtp')).sendMail(mail, signal),
    yieldToEvents: () => new Promise((resolve) => setImmediate(resolve)),
  };
}
