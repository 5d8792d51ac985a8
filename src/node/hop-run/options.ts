import { UserError } from '$lib/data/errors';
import { LOG_LEVELS, type LogLevel } from '$lib/engine/log';
import type { FlowKind } from '$lib/model/flow/flow';

export class UsageError extends UserError {}

const OPTIONS = {
  file: { short: 'f', value: 'FILE', help: 'The pipeline (.hpl) or workflow (.hwf) to run' },
  runconfig: { short: 'r', value: 'NAME', help: "The run configuration; 'local' needs no set-up" },
  level: {
    short: 'l',
    value: 'LEVEL',
    help: 'NOTHING (or NONE), ERROR, MINIMAL, BASIC, DETAILED, DEBUG or ROWLEVEL',
  },
  parameters: {
    short: 'p',
    value: 'NAME=VALUE,…',
    help: 'Parameters; other names become variables. May be repeated',
  },
  'parameters-separator': {
    short: 'ps',
    value: 'TEXT',
    help: 'What separates parameters in place of a comma',
  },
  'system-properties': {
    short: 's',
    value: 'NAME=VALUE,…',
    help: 'Variables of the lowest precedence. May be repeated',
  },
  project: { short: 'j', value: 'NAME', help: 'A project in hop-config.json' },
  environment: { short: 'e', value: 'NAME', help: 'An environment in hop-config.json; it picks the project' },
  logfile: { short: 'lf', value: 'FILE', help: 'Write the log to this file too' },
  startaction: { short: 'a', value: 'NAME', help: 'Start a workflow at this action' },
  'metadata-export': { short: 'm', value: 'FILE', help: "Exported metadata, which overrides the project's" },
  pipeline: { short: 't', value: '', help: 'Run the file as a pipeline, whatever its extension' },
  workflow: { short: 'w', value: '', help: 'Run the file as a workflow, whatever its extension' },
  printoptions: { short: 'o', value: '', help: 'Print the options before running' },
  'allow-unsupported': {
    short: 'au',
    value: '',
    help: 'Accepted as in Hop; the local engines have no use for it',
  },
  help: { short: 'h', value: '', help: 'Print this and exit' },
  version: { short: 'v', value: '', help: 'Print the version and exit' },
} as const;

type OptionName = keyof typeof OPTIONS;
const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

export interface RunOptions {
  readonly file?: string;
  readonly kind?: FlowKind;
  readonly runConfiguration?: string;
  readonly logLevel: LogLevel;
  readonly parameters: Record<string, string>;
  readonly systemProperties: Record<string, string>;
  readonly project?: string;
  readonly environment?: string;
  readonly logFile?: string;
  readonly startAction?: string;
  readonly metadataExport?: string;
  readonly printOptions: boolean;
  readonly help: boolean;
  readonly version: boolean;
}

export function usage(): string {
  const rows = OPTION_NAMES.map((name) => {
    const { short, value, help } = OPTIONS[name];
    return `  ${`-${short}, --${name}${value && `=${value}`}`.padEnd(38)} ${help}`;
  });
  return ['Usage: hop-run -f FILE [options]', 'Runs a pipeline or workflow.', '', ...rows].join('\n');
}

export function parseOptions(args: readonly string[]): RunOptions {
  const given = collect(args);
  const last = (name: OptionName): string | undefined => given.get(name)?.at(-1);
  if (given.has('pipeline') && given.has('workflow'))
    throw new UsageError('Give --pipeline or --workflow, not both.');
  const separator = last('parameters-separator') || ',';
  const parameters = (given.get('parameters') ?? []).flatMap((list) => splitOutsideQuotes(list, separator));
  const properties = (given.get('system-properties') ?? []).flatMap((list) => splitOutsideQuotes(list, ','));
  return {
    file: last('file'),
    kind: (['pipeline', 'workflow'] as const).find((kind) => given.has(kind)),
    runConfiguration: last('runconfig'),
    logLevel: parseLevel(last('level') ?? ''),
    parameters: Object.fromEntries(
      pairs(parameters.map((pair) => pair.trim())).map(([name, value]) => [name, unquote(value)]),
    ),
    systemProperties: Object.fromEntries(pairs(properties).filter(([, value]) => value !== '')),
    project: last('project'),
    environment: last('environment'),
    logFile: last('logfile'),
    startAction: last('startaction'),
    metadataExport: last('metadata-export'),
    printOptions: given.has('printoptions'),
    help: given.has('help'),
    version: given.has('version'),
  };
}

// Node's parseArgs cannot take Hop's two-letter short options.
function collect(args: readonly string[]): Map<OptionName, string[]> {
  const given = new Map<OptionName, string[]>();
  for (let index = 0; index < args.length; index++) {
    const [name, attached] = recognise(args[index]);
    const value = OPTIONS[name].value ? (attached ?? args[++index]) : '';
    if (value === undefined) throw new UsageError(`The option --${name} needs a value.`);
    given.set(name, [...(given.get(name) ?? []), value]);
  }
  return given;
}

function recognise(arg: string): [OptionName, string | undefined] {
  const [flag, attached] = splitPair(arg);
  const exact = OPTION_NAMES.find((name) => flag === `--${name}` || flag === `-${OPTIONS[name].short}`);
  if (exact) return [exact, attached];
  const joined = OPTION_NAMES.find(
    (name) => OPTIONS[name].value && arg.slice(0, 2) === `-${OPTIONS[name].short}`,
  );
  if (joined) return [joined, arg.slice(2)];
  throw new UsageError(
    arg.startsWith('-')
      ? `Unknown option: '${arg}'`
      : `Unexpected argument: '${arg}'. Name the file with -f.`,
  );
}

function parseLevel(code: string): LogLevel {
  const wanted = code.toLowerCase() === 'none' ? 'nothing' : code.toLowerCase();
  return LOG_LEVELS.find((level) => level.toLowerCase() === wanted) ?? 'Basic';
}

function splitOutsideQuotes(list: string, separator: string): string[] {
  const parts: string[] = [];
  let quoted = false;
  for (const piece of list.split(separator)) {
    parts.push(quoted ? parts.pop() + separator + piece : piece);
    if (piece.split('"').length % 2 === 0) quoted = !quoted;
  }
  return parts;
}

function splitPair(pair: string): [string, string | undefined] {
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, undefined] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

function pairs(list: readonly string[]): [string, string][] {
  return list.map(splitPair).flatMap(([name, value]) => (name ? [[name, value ?? '']] : []));
}

function unquote(value: string): string {
  return /^".*"$/s.test(value) ? value.slice(1, -1) : value;
}
