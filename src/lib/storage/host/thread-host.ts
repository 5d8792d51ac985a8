import { isEmbedded, storedPath, type Connection } from '$lib/engine/database/link';
import type { FileSystem, ThreadHost } from '$lib/engine/host';
import { SchemeFiles } from '$lib/formats/sources/scheme-files';
import type { Project } from '../database';
import type { Slot } from '../databases/shelf';
import { PROJECT_HOME, TEMP_FOLDER } from './mounted-files';
import { mountsOf } from './mounts';

/** All that a worker needs to find a project's files. */
export type BrowserSetup = Pick<Project, 'id' | 'folder'>;

export const SYSTEM_PROPERTIES: Readonly<Record<string, string>> = {
  'java.io.tmpdir': TEMP_FOLDER,
  'user.dir': PROJECT_HOME,
  'user.home': PROJECT_HOME,
  'user.language': 'en',
  'user.country': 'US',
  'file.encoding': 'UTF-8',
  'file.separator': '/',
  'path.separator': ':',
  'line.separator': '\n',
};

export function fileSystemOf(project: BrowserSetup): FileSystem {
  return new SchemeFiles(mountsOf(project));
}

export function createThreadHost(setup: BrowserSetup): ThreadHost {
  const files = fileSystemOf(setup);
  const slotOf = (connection: Connection): Slot => {
    const path = storedPath(connection);
    return { project: setup.id, product: connection.product, path: path && files.resolve(path) };
  };
  return {
    files,
    locateDatabase: (connection) =>
      `${connection.product} ${setup.id} ${slotOf(connection).path || connection.name}`,
    connect: async (connection, signal) =>
      isEmbedded(connection)
        ? (await import('../databases/connect')).connectEmbedded(
            setup,
            slotOf(connection),
            connection,
            signal,
          )
        : (await import('./databases')).connect(connection),
    sendRequest: async (request, signal) => (await import('./web-requests')).sendRequest(request, signal),
    yieldToEvents,
  };
}

const waiting: (() => void)[] = [];
let loopback: MessageChannel | undefined;

// A message to oneself comes back at once, whereas a timer takes 4 ms.
function yieldToEvents(): Promise<void> {
  loopback ??= new MessageChannel();
  loopback.port1.onmessage ??= () => waiting.shift()?.();
  loopback.port2.postMessage(null);
  return new Promise((resolve) => waiting.push(resolve));
}
