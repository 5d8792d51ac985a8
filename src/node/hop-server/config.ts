// The command line comes before the configuration file, and that before variables.
import { UserError } from '$lib/data/errors';
import type { Logger } from '$lib/engine/log';
import type { Workspace } from '$lib/engine/project/project';
import { Variables } from '$lib/engine/variables';
import { availableParallelism, homedir, networkInterfaces } from 'node:os';
import { join } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import { UsageError } from '../command-line';
import { NodeFiles } from '../files';
import { DEFAULT_ORIGIN } from '../hop-gui/address';
import { locateFile, openWorkspace } from '../workspace';
import { loadConfigFile, type ConfigFile } from './config-file';
import { chooseLogins, type Login } from './logins';
import type { OptionName, ServerOptions } from './options';
import { loadTls } from './tls';

export const MB = 2 ** 20;
/** The server that `-s` stops when it is given no address. */
const USUAL_ADDRESS = ['localhost', '8085'];
/** Less than this, and Node itself does not fit. */
const LEAST_MEMORY_MB = 128;

export interface ServerConfig {
  readonly host: string;
  readonly port: number;
  /** The web app's name after a slash, or nothing. */
  readonly base: string;
  readonly logins: readonly Login[];
  readonly tls?: SecureContextOptions;
  readonly allowedOrigins: readonly string[];
  readonly allowedHosts: readonly string[];
  readonly dataFolder: string;
  readonly workspace: Workspace;
  readonly concurrency: number;
  readonly queueLength: number;
  readonly memoryMb: number;
  /** In bytes. */
  readonly maxBody: number;
  readonly maxUnpacked: number;
  readonly maxUpload: number;
  /** How many of a log's last lines a status holds. */
  readonly maxLogLines: number;
  readonly keepMinutes: number;
  readonly shutdownSeconds: number;
}

export async function loadConfig(
  options: ServerOptions,
  env: NodeJS.ProcessEnv,
  log: Logger,
): Promise<ServerConfig> {
  const files = new NodeFiles(process.cwd());
  const choice = {
    project: options.last('project'),
    environment: options.last('environment'),
    systemProperties: options.properties('system-properties'),
  };
  const workspace = await openWorkspace(files, choice, env, (message) => log.error(message));
  const variables = new Variables(workspace.variables);

  const given = options.others.length === 0 && options.has('stop') ? USUAL_ADDRESS : options.others;
  if (given.length !== 1 && given.length !== 2)
    throw new UsageError('Give an interface and a port, or one configuration file.');
  const source =
    given.length === 1 &&
    (/^https?:/i.test(given[0]) ? given[0] : await locateFile(files, workspace, given[0]));
  const file: ConfigFile = source ? await loadConfigFile(source, files, variables) : () => '';
  const [host, portText] = source ? [hostIn(file, source), file('hop-server/port')] : given;
  const port = numberFrom(portText, 'The port', 0, 65535);
  warnOfUnused(file, log);

  const count = (name: OptionName, usual: number | string, least = 1): number =>
    numberFrom(options.last(name) ?? `${usual}`, `--${name}`, least);
  const limit = (path: string, variable: string, usual: number): number =>
    numberFrom(file(path) || '0', path, 0, Infinity, true) ||
    Math.max(Number(variables.get(variable)), 0) ||
    usual;
  const metadataFolder = file('metadata_folder');
  const webApp = file('hop-server/webAppName').replace(/^\/+|\/+$/g, '');
  return {
    host,
    port,
    base: webApp && `/${webApp}`,
    logins: chooseLogins(
      options.last('userName') || file('hop-server/username') || env.HOP_SERVER_USER || '',
      options.last('password') || file('hop-server/password') || env.HOP_SERVER_PASS || '',
      host,
    ),
    tls: loadTls(options, file),
    allowedOrigins: [DEFAULT_ORIGIN, ...options.all('allow-origin').map(parseOrigin)],
    allowedHosts: [host, file('hop-server/hostname'), ...options.all('allow-host')].filter(Boolean),
    dataFolder: files.resolve(options.last('data') ?? join(homedir(), '.sluice', `server-${port}`)),
    workspace: metadataFolder
      ? { ...workspace, metadataFolders: [...workspace.metadataFolders, files.resolve(metadataFolder)] }
      : workspace,
    concurrency: count('concurrency', Math.max(8, 2 * availableParallelism())),
    queueLength: count('queue', 1000, 0),
    memoryMb: count('memory', 2048, LEAST_MEMORY_MB),
    maxBody: count('max-body', 64) * MB,
    maxUnpacked: count('max-unpacked', 256) * MB,
    maxUpload: count('max-upload', 10_240) * MB,
    maxLogLines: limit('max_log_lines', 'HOP_MAX_LOG_SIZE_IN_LINES', 100_000),
    keepMinutes: limit('object_timeout_minutes', 'HOP_SERVER_OBJECT_TIMEOUT_MINUTES', 1440),
    shutdownSeconds: count('shutdown-timeout', env.HOP_SERVER_SHUTDOWN_TIMEOUT || 60, 0),
  };
}

function numberFrom(
  text: string,
  label: string,
  least: number,
  most = Infinity,
  takesFractions = false,
): number {
  const number = (takesFractions ? /^\d*\.?\d+$/ : /^\d+$/).test(text) ? Number(text) : NaN;
  if (number >= least && number <= most) return number;
  throw new UsageError(
    `${label} must be a number from ${least}${most < Infinity ? ` to ${most}` : ' up'}, not '${text}'.`,
  );
}

function hostIn(file: ConfigFile, source: string): string {
  const name = file('hop-server/network_interface');
  const addresses = networkInterfaces()[name] ?? [];
  const host = name
    ? (addresses.find(({ family }) => family === 'IPv4') ?? addresses[0])?.address
    : file('hop-server/hostname');
  if (host) return host;
  throw new UserError(
    name
      ? `${source} names the network interface '${name}', which this machine lacks.`
      : `${source} lacks hop-server/hostname.`,
  );
}

function parseOrigin(text: string): string {
  if (/^https?:\/\/[^*]+$/.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new UsageError(`--allow-origin takes one origin, such as https://sluice.example.org, not '${text}'.`);
}

function warnOfUnused(file: ConfigFile, log: Logger): void {
  if (/^(n|false)$/i.test(file('hop-server/enable_auth')))
    log.warn('enable_auth is off, but this server always asks for a login.');
  if (
    Number(file('max_log_timeout_minutes')) > 0 &&
    file('max_log_timeout_minutes') !== (file('object_timeout_minutes') || '1440')
  )
    log.warn(
      'max_log_timeout_minutes is not used: a log is kept on disk as long as its run, which object_timeout_minutes sets.',
    );
}
