import { messageOf, UserError } from '$lib/data/errors';
import { Logger, parseLogLevel } from '$lib/engine/log';
import { version } from '../../../package.json';
import { EXIT, UsageError } from '../command-line';
import { ConsoleLog } from '../console-log';
import { loadConfig } from './config';
import { parseOptions, usage } from './options';
import { serve } from './serve';
import { stopServer } from './stop';

export interface Installation {
  /** The folder of the built commands. */
  readonly commands: URL;
  /** Gives the folder of the built app. */
  buildApp(): Promise<string>;
}

/** Resolves with the exit code, once the server has shut down. */
export async function main(args: readonly string[], { commands, buildApp }: Installation): Promise<number> {
  const output = new ConsoleLog();
  let log = new Logger((line) => output.write(line), 'Basic', 'HopServer');
  try {
    const options = parseOptions(args);
    if (args.length === 0 || options.has('help') || options.has('version')) {
      console.log(options.has('version') ? `Sluice ${version}` : usage());
      return EXIT.success;
    }
    log = new Logger(log.sink, parseLogLevel(options.last('level') ?? ''), log.subject);
    const config = await loadConfig(options, process.env, log);
    if (options.has('stop')) await stopServer(config, log);
    else await serve(config, log, commands, options.has('app') ? await buildApp() : undefined);
    return EXIT.success;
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
