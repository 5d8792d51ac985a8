import { parseLogLevel, type LogLevel } from '$lib/engine/log';
import type { FlowKind } from '$lib/model/flow/flow';
import { CommandLine, describeOptions, pairs, splitOutsideQuotes, UsageError } from '../command-line';

const OPTIONS = {
  file: { short: 'f', value: 'FILE', help: 'The pipeline (.hpl) or workflow (.hwf) to run' },
  check: { short: '', value: '', help: 'Report what is unsupported or inconsistent, and run nothing' },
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
  readonly check: boolean;
  readonly printOptions: boolean;
  readonly help: boolean;
  readonly version: boolean;
}

export function usage(): string {
  return [
    'Usage: hop-run -f FILE [options]',
    '       hop-run --check [-f FILE] [options]',
    'Runs a pipeline or workflow. Or checks one and those that it calls, or with no -f the whole project.',
    '',
    ...describeOptions(OPTIONS),
  ].join('\n');
}

export function parseOptions(args: readonly string[]): RunOptions {
  const given = new CommandLine(OPTIONS, args);
  const last = (name: OptionName): string | undefined => given.last(name);
  if (given.others.length > 0)
    throw new UsageError(`Unexpected argument: '${given.others[0]}'. Name the file with -f.`);
  if (given.has('pipeline') && given.has('workflow'))
    throw new UsageError('Give --pipeline or --workflow, not both.');
  const separator = last('parameters-separator') || ',';
  const parameters = given.all('parameters').flatMap((list) => splitOutsideQuotes(list, separator));
  return {
    file: last('file'),
    kind: (['pipeline', 'workflow'] as const).find((kind) => given.has(kind)),
    runConfiguration: last('runconfig'),
    logLevel: parseLogLevel(last('level') ?? ''),
    parameters: Object.fromEntries(
      pairs(parameters.map((pair) => pair.trim())).map(([name, value]) => [name, unquote(value)]),
    ),
    systemProperties: given.properties('system-properties'),
    project: last('project'),
    environment: last('environment'),
    logFile: last('logfile'),
    startAction: last('startaction'),
    metadataExport: last('metadata-export'),
    check: given.has('check'),
    printOptions: given.has('printoptions'),
    help: given.has('help'),
    version: given.has('version'),
  };
}

function unquote(value: string): string {
  return /^".*"$/s.test(value) ? value.slice(1, -1) : value;
}
