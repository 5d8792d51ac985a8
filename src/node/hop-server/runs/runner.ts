import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { ServerConfig } from '../config';
import type { FromRunner, ToRunner } from '../runner/messages';

const ERRORS_KEPT = 4000;
/** Rows past this share of a run's memory are spilled, unless a variable says otherwise. */
const BUDGET_SHARE = 1 / 8;

export interface RunnerUser {
  onMessage(message: FromRunner): void;
  /** The reason completes "The run's process ended:". */
  onDeath(reason: string): void;
}

/** The server's handle on one child process. */
export class Runner {
  user: RunnerUser | undefined;
  isAlive = true;
  private readonly child: ChildProcess;
  private errors = '';

  constructor(
    private readonly config: ServerConfig,
    commands: URL,
    onReady: () => void,
    private readonly onGone: (reason: string) => void,
  ) {
    const { memoryMb, workspace } = config;
    this.child = fork(
      fileURLToPath(new URL('runner.js', commands)),
      [`${memoryMb}`, `${process.pid}`, commands.href],
      {
        execArgv: [`--max-old-space-size=${memoryMb}`],
        env: { ...process.env, HOP_SERVER_PASS: undefined },
        stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      },
    );
    this.child.stderr?.on('data', (text) => (this.errors = (this.errors + text).slice(-ERRORS_KEPT)));
    this.child.on('message', (message: FromRunner) =>
      message.type === 'ready' ? onReady() : this.user?.onMessage(message),
    );
    this.child.on('error', ({ message }) => this.kill(message));
    this.child.on('close', (code, signal) =>
      this.kill(this.causeOfDeath(signal ? `it was killed by ${signal}` : `it exited with the code ${code}`)),
    );
    const variables = {
      SLUICE_MEMORY_BUDGET_MB: `${Math.floor(memoryMb * BUDGET_SHARE)}`,
      ...workspace.variables,
    };
    this.send({ type: 'setup', workspace: { ...workspace, variables } });
  }

  send(message: ToRunner): void {
    // A failure to send means that it has died, which `close` reports with the cause.
    if (this.isAlive && this.child.connected) this.child.send(message, () => {});
  }

  kill(reason: string): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    this.child.kill('SIGKILL');
    this.onGone(reason);
    this.user?.onDeath(reason);
  }

  private causeOfDeath(plain: string): string {
    if (/out of memory/.test(this.errors))
      return `it needed more memory than the ${this.config.memoryMb} MB that --memory allows`;
    return /^\w*Error\b.*/m.exec(this.errors)?.[0] ?? plain;
  }
}
