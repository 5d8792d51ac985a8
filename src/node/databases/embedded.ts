// An embedded database runs in a child process, since nothing less than killing one stops native code for certain.
import { DatabaseError, type Connection, type DatabaseLink } from '$lib/engine/database/link';
import { flawOf, liveJournal } from '$lib/formats/sql/embedded/database-file';
import { EngineCalls, type EngineReply } from '$lib/formats/sql/embedded/remote-link';
import { fork, type ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, parse } from 'node:path';
import { NodeFiles } from '../files';

/** A workflow's next action finds the process still there. */
const SPARE_MS = 3000;
const RECOVERY_MS = 3000;
const DISK = new NodeFiles('/');

export interface Place {
  /** As the run names it. This and `real` are empty for a database in memory. */
  readonly shown: string;
  readonly real: string;
  /** For paths within SQL. */
  readonly currentFolder: string;
}

class EngineProcess {
  readonly calls = new EngineCalls((call) => this.child.send(call, () => {}));
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private timer: NodeJS.Timeout | undefined;

  constructor() {
    this.child = fork(createRequire(import.meta.url).resolve('#database-process'), [`${process.pid}`], {
      cwd: parse(process.execPath).root,
      execArgv: ['--expose-gc'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (reply: EngineReply) => this.calls.receive(reply));
    this.ended = new Promise<string>((resolve) => {
      this.child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
      this.child.on('error', (error) => resolve(error.message));
    }).then((reason) => this.calls.lose(reason));
  }

  rest(): void {
    this.hold('unref');
    this.timer = setTimeout(() => void this.kill(), SPARE_MS).unref();
  }

  wake(): void {
    clearTimeout(this.timer);
    this.hold('ref');
  }

  /** Once it resolves, the process's locks are free. */
  kill(): Promise<void> {
    this.calls.lose('it was stopped');
    this.child.kill('SIGKILL');
    return this.ended;
  }

  private hold(how: 'ref' | 'unref'): void {
    this.child[how]();
    this.child.channel?.[how]();
  }
}

let spare: EngineProcess | undefined;

export async function connectEmbedded(
  connection: Connection,
  place: Place,
  signal?: AbortSignal,
): Promise<DatabaseLink> {
  const { shown, real, currentFolder } = place;
  if (real && connection.product !== 'pglite' && !existsSync(dirname(real)))
    throw new DatabaseError(`Cannot open ${shown}: there is no such folder.`);
  const engine = spare?.calls.isAlive ? spare : new EngineProcess();
  spare = undefined;
  engine.wake();
  const abort = (): Promise<void> => engine.kill();
  signal?.addEventListener('abort', abort);
  try {
    // The file is looked at afterwards, when no other process is in the middle of making it.
    await engine.calls.call('connect', connection, real, currentFolder).finally(async () => {
      const flaw = real && (await flawOf(DISK, connection.product, real).catch(() => undefined));
      if (flaw && !signal?.aborted) throw new DatabaseError(flaw);
    });
  } catch (error) {
    await abort();
    const reason = (error as Error).message.replaceAll(real, shown);
    throw new DatabaseError(shown ? `Cannot open ${shown}: ${reason}` : reason);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
  const close = async (): Promise<void> => {
    try {
      await engine.calls.call('close');
      // The others keep their memory, and DuckDB its lock, until their results are collected.
      if (!spare?.calls.isAlive && connection.product === 'sqlite') return (spare = engine).rest();
    } catch (error) {
      await abort();
      throw error;
    }
    await abort();
  };
  return engine.calls.linkWith({ close, abort: () => abort().then(() => recover(connection, place)) });
}

/** Brings a killed process's journal into the file, which can then be copied alone. Failing that, the next to open it does. */
async function recover(connection: Connection, { real, currentFolder }: Place): Promise<void> {
  if (!real || !(await liveJournal(DISK, connection.product, real).catch(() => undefined))) return;
  const engine = new EngineProcess();
  const timer = setTimeout(() => void engine.kill(), RECOVERY_MS);
  const opening = engine.calls.call('connect', connection, real, currentFolder);
  await opening.then(() => engine.calls.call('close')).catch(() => {});
  clearTimeout(timer);
  await engine.kill();
}
