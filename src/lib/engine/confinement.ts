// What a run that nobody asked for sees of its host.
import type { Databases } from './database/access';
import { isEmbedded } from './database/link';
import { Stopped } from './gate';
import type { FileSystem, ThreadHost } from './host';

/** A kind of stop, so that no retry or error hop takes it for a fault in a row. */
export class Withheld extends Stopped {}

const withhold = (act: string) => (): Promise<never> => Promise.reject(new Withheld(`It would ${act}.`));

/** What is done to them is rolled back with the run's transaction. */
export function embeddedOnly(databases: Databases): Databases {
  return {
    open: (connection) =>
      isEmbedded(connection)
        ? databases.open(connection)
        : withhold(`use the real database '${connection.name}'`)(),
  };
}

export function confined(host: ThreadHost): ThreadHost {
  return {
    ...host,
    sendRequest: withhold('call the network'),
    runProcess: withhold('start a program'),
    sendMail: withhold('send mail'),
  };
}

/** What is written goes nowhere, such as a reader's list of bad lines. */
export function readOnly(files: FileSystem): FileSystem {
  const ignore = async (): Promise<void> => {};
  return {
    resolve: (path) => files.resolve(path),
    info: (path) => files.info(path),
    list: (folder) => files.list(folder),
    openRead: (path) => files.openRead(path),
    openScratch: (folder) => files.openScratch(folder),
    openWrite: async () => ({ write: ignore, commit: ignore, discard: ignore }),
    makeFolder: ignore,
    remove: ignore,
    move: ignore,
    setModified: ignore,
  };
}
