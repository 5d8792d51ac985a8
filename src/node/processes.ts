// Running other programs. Each gets a process group of its own, so that a stop reaches its children too.
import { UserError } from '$lib/data/errors';
import type { ProcessRequest } from '$lib/engine/host';
import { spawn, type ChildProcess } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { MirroredFiles } from './mirrored-files';

const IS_WINDOWS = process.platform === 'win32';
/** Less than the time after which a worker that has not stopped is terminated. */
const GRACE_MS = 1000;
/** Linux starts no program that has a longer variable. */
const LONGEST_VARIABLE_BYTES = 2 ** 17 - 2;
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such program',
  EACCES: 'it is not executable',
  E2BIG: 'its arguments and variables are too long',
  ERR_INVALID_ARG_VALUE: 'it or an argument is empty or holds a NUL character',
};

/** A server has the client's files under other paths, and has them without their modes. */
export function inMirror(request: ProcessRequest, files: MirroredFiles): ProcessRequest {
  const real = (text: string): string => files.withRealPaths(text);
  const { program, args, folder, environment = {} } = request;
  if (typeof program === 'string' && real(program) !== program && existsSync(real(program)))
    chmodSync(real(program), 0o700);
  const home = files.realPath('.');
  return {
    ...request,
    program: typeof program === 'string' ? real(program) : { script: real(program.script) },
    args: args.map(real),
    folder: folder ? files.realPath(folder) : existsSync(home) ? home : undefined,
    environment: Object.fromEntries(Object.entries(environment).map(([name, value]) => [name, real(value)])),
  };
}

export async function runProcess(request: ProcessRequest, signal: AbortSignal): Promise<number> {
  const { program } = request;
  if (typeof program === 'string') return runProgram(program, request, signal);
  // Only this user can read the folder: a script may hold a password.
  const folder = mkdtempSync(join(tmpdir(), 'sluice-script-'));
  try {
    const path = join(folder, IS_WINDOWS ? 'script.bat' : 'script');
    const script = program.script.replace(/\r?\n/g, IS_WINDOWS ? '\r\n' : '\n');
    writeFileSync(path, script);
    if (IS_WINDOWS) return await runProgram(path, request, signal);
    // Not run as a program itself, which a folder for temporary files may forbid.
    const [, interpreter = '/bin/sh', option] = /^#![ \t]*(\S+)[ \t]*(.*\S)?/.exec(script) ?? [];
    const args = [...(option ? [option] : []), path, ...request.args];
    return await runProgram(interpreter, { ...request, args }, signal);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function runProgram(program: string, request: ProcessRequest, signal: AbortSignal): Promise<number> {
  return new Promise((resolve, reject) => {
    const refuse = ({ code = '', message }: NodeJS.ErrnoException): void =>
      reject(new UserError(`Cannot run ${program}: ${REASONS[code] ?? message}.`));
    let child: ChildProcess;
    try {
      signal.throwIfAborted();
      // First, since a program that began before it would outlive a kill in between.
      hireUndertaker();
      child = start(program, request);
    } catch (error) {
      return refuse(error as Error);
    }
    child.on('error', refuse);
    const { pid } = child;
    if (pid === undefined) return;
    watch(pid, true);
    let failure: unknown;
    let lastResort: NodeJS.Timeout | undefined;
    const end = (): void => {
      if (lastResort) return;
      killTree(pid, 'SIGTERM');
      lastResort = setTimeout(() => {
        killTree(pid, 'SIGKILL');
        // One that left the group may still hold these open.
        child.stdout!.destroy();
        child.stderr!.destroy();
      }, GRACE_MS);
    };
    signal.addEventListener('abort', end);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]!.setEncoding('utf8').on('data', (text: string) => {
        try {
          if (!failure) request.onOutput(stream, text);
        } catch (error) {
          failure = error;
          end();
        }
      });
    }
    child.on('close', (status, killer) => {
      if (lastResort) killTree(pid, 'SIGKILL');
      clearTimeout(lastResort);
      signal.removeEventListener('abort', end);
      watch(pid, false);
      if (failure) reject(failure);
      else resolve(status ?? 128 + constants.signals[killer!]);
    });
  });
}

function start(program: string, { args, folder, environment = {} }: ProcessRequest): ChildProcess {
  const fits = ([name, value]: [string, string]): boolean =>
    /^[^=\0]+$/.test(name) &&
    !value.includes('\0') &&
    Buffer.byteLength(name + value) <= LONGEST_VARIABLE_BYTES;
  const isBatch = IS_WINDOWS && /\.(bat|cmd)$/i.test(program);
  return spawn(
    isBatch ? (process.env.ComSpec ?? 'cmd.exe') : program,
    isBatch ? batchCommand([program, ...args]) : args,
    {
      cwd: folder,
      env: { ...process.env, ...Object.fromEntries(Object.entries(environment).filter(fits)) },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: !IS_WINDOWS,
      windowsHide: true,
      windowsVerbatimArguments: isBatch,
    },
  );
}

/** Only cmd.exe runs a batch file, and no quoting keeps it from acting on some characters. */
export function batchCommand(words: readonly string[]): string[] {
  if (words.some((word) => /["%!\r\n]/.test(word)))
    throw new Error('a batch file cannot be given an argument that holds ", %, ! or a line break');
  return ['/d', '/s', '/c', `"${words.map((word) => `"${word}"`).join(' ')}"`];
}

function killTree(pid: number, signal: NodeJS.Signals): void {
  if (IS_WINDOWS) {
    spawn('taskkill', ['/pid', `${pid}`, '/t', '/f'], { stdio: 'ignore', windowsHide: true }).on(
      'error',
      () => {},
    );
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}

/** Is told the running groups at each change, and ends them when its input closes, as it does when we are killed. */
const UNDERTAKER =
  'while read -r line; do groups=$line; done; for group in $groups; do kill -s KILL -- "-$group"; done';
const groups = new Set<number>();
let undertaker: ChildProcess | undefined;

function hireUndertaker(): void {
  if (IS_WINDOWS || undertaker) return;
  undertaker = spawn('/bin/sh', ['-c', UNDERTAKER], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    cwd: '/',
  });
  undertaker.on('error', () => {}).unref();
  (undertaker.stdin as Socket | null)?.on('error', () => {}).unref();
}

function watch(pid: number, isRunning: boolean): void {
  if (isRunning) groups.add(pid);
  else groups.delete(pid);
  undertaker?.stdin?.write(`${[...groups].join(' ')}\n`);
}
