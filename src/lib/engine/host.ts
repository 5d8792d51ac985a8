// All that the engine asks of the platform. The browser and Node each supply one.
import type { DatabaseHost } from './database/link';
import type { Mail } from './mail';
import type { CopyExecutor } from './pipeline/executor';
import type { SendRequest, WebRequest, WebResponse } from './web';

/** That of a gzip file's content, or of a file on the web, until it is opened. */
export const UNKNOWN_SIZE = -1;

export interface FileInfo {
  readonly name: string;
  readonly kind: 'file' | 'folder';
  /** May be `UNKNOWN_SIZE`. */
  readonly size: number;
  /** Milliseconds from 1970. */
  readonly modified: number;
  /** The rest describes what the link leads to. */
  readonly isLink?: boolean;
  readonly isReadOnly?: boolean;
  readonly isUnreadable?: boolean;
}

export interface ReadableFile {
  /**
   * Exact, and any position can be read, for packed files and those on the web too. Only a pipe differs: its size
   * is 0 and it is read in order. So read until `read` gives 0, and seek only in a file that has a size.
   */
  readonly size: number;
  /** Fills as much of `into` as it can from `position`, and returns how much. 0 is the end. */
  read(into: Uint8Array, position: number): Promise<number>;
  close(): Promise<void>;
}

/** Until `commit`, what was at the path stays as it was, unless the file is being appended to. */
export interface WritableFile {
  /** The caller may reuse `bytes` once this resolves. */
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Does nothing after `commit`. */
  discard(): Promise<void>;
}

/** A private file for rows that do not fit in memory. */
export interface ScratchFile {
  write(bytes: Uint8Array, position: number): Promise<void>;
  /** Fills all of `into`. */
  read(into: Uint8Array, position: number): Promise<void>;
  remove(): Promise<void>;
}

/** What a transform or action may wait for. A stop ends each. */
export interface RunAccess {
  checkpoint(): Promise<void>;
  sleep(milliseconds: number): Promise<void>;
  request(request: WebRequest): Promise<WebResponse>;
}

/** Paths may be relative, `file:` URLs, or written with backslashes. A failure is a `UserError` that names the path. */
export interface FileSystem {
  /** The absolute form, with forward slashes. */
  resolve(path: string): string;
  info(path: string): Promise<FileInfo | undefined>;
  list(folder: string): Promise<FileInfo[]>;
  openRead(path: string): Promise<ReadableFile>;
  /** The folder must exist. */
  openWrite(path: string, options?: { readonly append?: boolean }): Promise<WritableFile>;
  /** With its parents. */
  makeFolder(path: string): Promise<void>;
  /** A file, or a folder with all in it. */
  remove(path: string): Promise<void>;
  /** A file, which replaces any file at `to`. The folder must exist. */
  move(from: string, to: string): Promise<void>;
  /** `time` is in milliseconds from 1970. */
  setModified(path: string, time: number): Promise<void>;
  /** `folder` is a wish that a host may pass over. */
  openScratch(folder?: string): Promise<ScratchFile>;
  /** The same files for a transform or action, which alone may read the web. `owned` wraps these. */
  forRun?(owned: FileSystem, run: RunAccess): FileSystem;
}

/** A program to run. No shell reads its arguments. */
export interface ProcessRequest {
  /** A path, a name to look for on the PATH, or the text of a script for the system's shell. */
  readonly program: string | { readonly script: string };
  readonly args: readonly string[];
  readonly folder?: string;
  /** Added to the host's own. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Gets the output in pieces of any size. If it throws, the process is ended. */
  onOutput(stream: 'stdout' | 'stderr', text: string): void;
}

/** What only some hosts can do. The signal ends the work. */
export interface Abilities {
  /** Gives the exit status. Throws `UserError` where the program cannot be started. */
  runProcess(request: ProcessRequest, signal: AbortSignal): Promise<number>;
  sendMail(mail: Mail, signal: AbortSignal): Promise<void>;
}

export type Ability = keyof Abilities;

/** What a transform can reach, on whichever thread it runs. */
export interface ThreadHost extends DatabaseHost, Partial<Abilities> {
  readonly files: FileSystem;
  readonly sendRequest: SendRequest;
  /** Lets waiting messages and timers run. */
  yieldToEvents(): Promise<void>;
}

/** Sizes are in bytes. What the platform does not tell is left out. */
export interface Machine {
  readonly hostname?: string;
  readonly address?: string;
  readonly processId?: number;
  readonly processors?: number;
  readonly cpuMilliseconds?: number;
  readonly heapLimit?: number;
  readonly heapSize?: number;
  readonly heapFree?: number;
  readonly heapAvailable?: number;
  readonly memory?: number;
  readonly freeMemory?: number;
  readonly virtualMemory?: number;
  readonly swap?: number;
  readonly freeSwap?: number;
}

export interface Host extends ThreadHost {
  /** Java's system properties that pipelines use as variables, such as `java.io.tmpdir`. */
  readonly systemProperties: Readonly<Record<string, string>>;
  readonly executor: CopyExecutor;
  describeMachine(): Promise<Machine>;
}
