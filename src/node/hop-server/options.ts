import { CommandLine, describeOptions } from '../command-line';

const OPTIONS = {
  stop: {
    short: 's',
    value: '',
    help: 'Stop the server that runs at this address, logging in with -u and -p',
  },
  userName: { short: 'u', value: 'USER', help: 'The login, or HOP_SERVER_USER (cluster)' },
  password: {
    short: 'p',
    value: 'PASSWORD',
    help: 'Its password, or HOP_SERVER_PASS (cluster on loopback, else a new one)',
  },
  'allow-origin': { value: 'ORIGIN', help: 'Let pages from here call the server. May be repeated' },
  'allow-host': { value: 'NAME', help: 'Another name by which the server is reached. May be repeated' },
  'tls-cert': { value: 'FILE', help: 'Serve HTTPS with this PEM certificate' },
  'tls-key': { value: 'FILE', help: 'Its PEM key' },
  app: { value: '', help: 'Serve the app too, at /app/' },
  data: { value: 'FOLDER', help: 'Where history, logs and sent files are kept (~/.sluice/server-PORT)' },
  concurrency: { value: 'RUNS', help: 'How many run at once (twice the cores, and at least 8)' },
  queue: { value: 'RUNS', help: 'How many more may wait (1000)' },
  memory: { value: 'MB', help: 'The most memory that one run may use (2048)' },
  'max-body': { value: 'MB', help: 'The largest request (64)' },
  'max-unpacked': { value: 'MB', help: 'The most that a package may unpack to (256)' },
  'max-upload': { value: 'MB', help: 'The most data that may be sent with one run (10240)' },
  'shutdown-timeout': {
    short: 'swt',
    value: 'SECONDS',
    help: 'How long a shutdown waits for runs before it stops them (60)',
  },
  project: { short: 'j', value: 'NAME', help: 'A project in hop-config.json' },
  environment: { short: 'e', value: 'NAME', help: 'An environment in hop-config.json; it picks the project' },
  'system-properties': { value: 'NAME=VALUE,…', help: 'Variables for every run. May be repeated' },
  level: { short: 'l', value: 'LEVEL', help: "The level of the server's own log; DETAILED shows each run" },
  help: { short: 'h', value: '', help: 'Print this and exit' },
  version: { short: 'V', value: '', help: 'Print the version and exit' },
} as const;

export type OptionName = keyof typeof OPTIONS;
export type ServerOptions = CommandLine<OptionName>;

export function usage(): string {
  return [
    'Usage: hop-server INTERFACE PORT [options]',
    '       hop-server CONFIG.xml [options]      (a path or a URL)',
    'Runs pipelines and workflows for remote clients.',
    '',
    ...describeOptions(OPTIONS),
    '',
    'Example: hop-server localhost 8085',
    'Example: hop-server localhost 8085 -s -u cluster -p cluster',
  ].join('\n');
}

export function parseOptions(args: readonly string[]): ServerOptions {
  // Hop 2.19 has taken -s for system properties, which its value gives away.
  const isProperties = (arg: string, index: number): boolean =>
    arg === '-s' && /^[\w.]+=/.test(args[index + 1] ?? '');
  return new CommandLine(
    OPTIONS,
    args.map((arg, index) => (isProperties(arg, index) ? '--system-properties' : arg)),
  );
}
