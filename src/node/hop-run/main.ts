import { messageOf, UserError } from '$lib/data/errors';
import { Logger } from '$lib/engine/log';
import type { RunControl } from '$lib/engine/run-types';
import { startRun } from '$lib/engine/start-run';
import { shownValue } from '$lib/engine/variables';
import { flowKindOf } from '$lib/model/flow/flow';
import { remoteEngine } from '$lib/remote/engine';
import { standardCatalogue } from '$lib/workers/catalogue';
import { WorkerPool } from '$lib/workers/pool';
import { version } from '../../../package.json';
import { EXIT, UsageError } from '../command-line';
import { ConsoleLog } from '../console-log';
import { createHost, workerThreads } from '../host';
import { nodeNetwork } from '../network';
import { locateFile, openWorkspace } from '../workspace';
import { parseOptions, usage, type RunOptions } from './options';
import { Progress } from './progress';

const SIGNAL_EXITS = { SIGINT: 130, SIGTERM: 143 };

/** Returns the exit code. */
export async function main(args: readonly string[], workerEntry: URL): Promise<number> {
  const output = new ConsoleLog();
  const log = new Logger((line) => output.write(line), 'Basic', 'HopRun');
  try {
    const options = parseOptions(args);
    if (options.help || options.version) {
      console.log(options.help ? usage() : `Sluice ${version}`);
      return EXIT.success;
    }
    if (!options.file && !options.check)
      throw new UsageError('A filename is needed to run a workflow or pipeline.');
    if (options.printOptions) console.log(describeOptions(options));
    if (options.logFile) output.copyTo(options.logFile);
    return await run(options, workerEntry, output, log);
  } catch (error) {
    if (error instanceof UsageError) {
      console.error(`${error.message}\n${usage()}`);
      return EXIT.usage;
    }
    log.error(messageOf(error));
    return error instanceof UserError ? EXIT.failure : EXIT.unexpected;
  } finally {
    await output.flush();
  }
}

async function run(options: RunOptions, workerEntry: URL, output: ConsoleLog, log: Logger): Promise<number> {
  const host = createHost(new WorkerPool(workerThreads(workerEntry)), process.cwd());
  // The first worker loads while this thread reads the project.
  if (!options.check) host.executor.warm(1);
  const workspace = await openWorkspace(host.files, options, process.env, (message) => log.error(message));
  if (!options.file) return (await import('./check')).check(host, workspace, options);
  const path = await locateFile(host.files, workspace, options.file);
  const kind = options.kind ?? flowKindOf(path);
  if (!kind)
    throw new UserError(
      `${path} is neither a .hpl nor a .hwf file. Say what it is with --pipeline or --workflow.`,
    );
  if (options.check) return (await import('./check')).check(host, workspace, options, [path, kind]);

  const progress =
    process.stderr.isTTY && options.logLevel !== 'Nothing' ? new Progress(process.stderr) : undefined;
  const control = startRun(
    { host, catalogue: standardCatalogue, remote: remoteEngine(nodeNetwork) },
    workspace,
    { ...options, kind, path },
    (event) => {
      if (event.type === 'metrics') progress?.update(event.run, event.copies);
      if (event.type === 'remote') progress?.showRemote(event.state);
      if (event.type !== 'log') return;
      progress?.erase();
      output.write(event.line);
    },
  );
  const signalExit = stopOnSignals(control, log);
  const { status, errors } = await control.finished;
  progress?.close();
  const succeeded = kind === 'pipeline' ? errors === 0 : status === 'Finished';
  return signalExit() ?? (succeeded ? EXIT.success : EXIT.failure);
}

/** The first signal stops the run cleanly, and a second ends the process at once. */
function stopOnSignals(control: RunControl, log: Logger): () => number | undefined {
  let exitCode: number | undefined;
  for (const [signal, code] of Object.entries(SIGNAL_EXITS)) {
    process.on(signal, () => {
      if (exitCode) process.exit(exitCode);
      exitCode = code;
      log.basic(`Stopping on ${signal}`);
      control.stop();
    });
  }
  return () => exitCode;
}

function describeOptions(options: RunOptions): string {
  const named = {
    filename: options.file,
    'run configuration': options.runConfiguration,
    'Logging level': options.logLevel,
    project: options.project,
    environment: options.environment,
    'start action': options.startAction,
  };
  const lines = Object.entries(named).flatMap(([name, value]) =>
    value ? [`OPTION: ${name} : '${value}'`] : [],
  );
  const parameters = Object.entries(options.parameters).map(
    ([name, value]) => `OPTION:   ${name} : '${shownValue(name, value)}'`,
  );
  return [...lines, ...(parameters.length > 0 ? ['OPTION: Parameters: ', ...parameters] : [])].join('\n');
}
