import { isEmbedded, storedPath, type Connection } from '$lib/engine/database/link';
import type { ThreadHost } from '$lib/engine/host';
import { SchemeFiles } from '$lib/formats/sources/scheme-files';
import type { Place } from './databases/embedded';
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
  const placeOf = (connection: Connection): Place => {
    const path = storedPath(connection);
    const shown = path && schemeFiles.resolve(path);
    const real = (full: string): string => mirrored?.realPath(full) ?? full;
    return { shown, real: shown && real(shown), currentFolder: real(schemeFiles.resolve('.')) };
  };
  return {
    files: schemeFiles,
    locateDatabase: (connection) =>
      `${connection.product} ${placeOf(connection).real || `${mirror?.folder} ${connection.name}`}`,
    connect: async (connection, signal) =>
      isEmbedded(connection)
        ? (await import('./databases/embedded')).connectEmbedded(connection, placeOf(connection), signal)
        : (await import('./databases/connect')).connect(connection, schemeFiles),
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
