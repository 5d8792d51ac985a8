import type { FileSystem, ThreadHost } from '$lib/engine/host';
import { SchemeFiles } from '$lib/formats/sources/scheme-files';
import type { Project } from '../database';
import { filesOf, temporaryFilesOf } from '../projects';
import { MountedFiles, PROJECT_HOME, TEMP_FOLDER } from './mounted-files';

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
  const mounts = { [PROJECT_HOME]: filesOf(project), [TEMP_FOLDER]: temporaryFilesOf(project) };
  return new SchemeFiles(new MountedFiles(mounts));
}

export function createThreadHost(setup: BrowserSetup): ThreadHost {
  const files = fileSystemOf(setup);
  return {
    files,
    locateDatabase: ({ product, database }) =>
      `${product} ${setup.id} ${database && files.resolve(database)}`,
    connect: async (connection) => (await import('./databases')).connect(connection),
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
