import { Batch } from '$lib/data/batch';
import { textAt } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { appendFields, makeField, requireField, type Field } from '$lib/data/field';
import type { RunAbilities } from '$lib/engine/abilities';
import { textColumns } from '$lib/engine/pipeline/row-log';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Terminal } from 'lucide';

/** In characters. Each stream becomes one value. */
const LONGEST_OUTPUT = 2 ** 27;
const NOT_STARTED = 1;

const settings = {
  command: text('processfield', {
    label: 'Field with the command',
    help: 'It is split at spaces outside quotes. No shell reads it, so |, > and * are plain characters.',
    role: 'input-field',
    required: true,
  }),
  delimiter: text('outputlinedelimiter', {
    label: 'Put between lines of output',
    help: '$[0A] is a line break.',
    variables: true,
  }),
  hasArgumentFields: flag('argumentsInFields', {
    label: 'Take the arguments from other fields',
    help: 'The command is then the program alone, and each value is one argument.',
  }),
  fails: flag('failwhennotsuccess', { label: 'Reject a row whose exit status is not 0' }),
  argumentFields: table('argumentFields/argumentField', {
    label: 'Arguments',
    columns: { name: text('argumentFieldName', { label: 'Field', role: 'input-field' }) },
    rowForField: ({ name }) => ({ name }),
    when: { hasArgumentFields: true },
  }),
  stdout: text('resultfieldname', {
    label: 'New field for the output',
    role: 'new-field',
    variables: true,
    initial: 'Result output',
  }),
  stderr: text('errorfieldname', {
    label: 'New field for the error output',
    role: 'new-field',
    variables: true,
    initial: 'Error output',
  }),
  status: text('exitvaluefieldname', {
    label: 'New field for the exit status',
    role: 'new-field',
    variables: true,
    initial: 'Exit value',
  }),
};

type Settings = SettingsOf<typeof settings>;

interface Outcome {
  readonly stdout: string | null;
  readonly stderr: string;
  readonly status: bigint;
}

export const execProcess = defineTransform({
  type: 'ExecProcess',
  name: 'Execute a process',
  category: 'Utility',
  tags: ['command', 'program', 'shell', 'run'],
  icon: Terminal,
  help: 'Runs a program for each row, and adds its output and exit status.',
  needs: 'runProcess',
  writes: true,
  errorHop: true,
  settings,
  fields({ settings, input }) {
    sourcesOf(settings, input);
    const added = partsOf(settings).map((part) =>
      part === 'status'
        ? makeField(settings[part], 'Integer', { length: 10, precision: 0 })
        : makeField(settings[part], 'String', { length: 100 }),
    );
    return appendFields(input, ...added);
  },
  async run(context) {
    const { settings, input, outputFields } = context;
    const sources = sourcesOf(settings, input.fields);
    const parts = partsOf(settings);
    // A row at a time: after one that fails the run, no further program may start.
    for await (const batch of input) {
      const texts = textColumns(batch);
      for (let row = 0; row < batch.length; row++) {
        const [command, ...args] = sources.map((source) => textAt(texts[source], row) ?? '');
        const words = settings.hasArgumentFields ? [command, ...args] : splitCommand(command);
        const outcome = words[0] ? await execute(context.abilities, words, settings.delimiter) : undefined;
        if (outcome && (!settings.fails || outcome.status === 0n)) {
          const added = Batch.fromRows(outputFields.slice(input.fields.length), [
            parts.map((part) => outcome[part]),
          ]);
          await context.output.write(batch.slice(row, row + 1).append(outputFields, ...added.stored));
          continue;
        }
        const message = !outcome
          ? 'The command is empty.'
          : outcome.stderr || outcome.stdout || `The exit status is ${outcome.status}.`;
        const problems = context.problems(batch);
        problems.report({ row, field: settings.command, message, code: 'ExecProcess001' });
        await problems.settle(batch);
      }
    }
  },
});

function sourcesOf(
  { command, hasArgumentFields, argumentFields }: Settings,
  fields: readonly Field[],
): number[] {
  const names = [command, ...(hasArgumentFields ? argumentFields.map(({ name }) => name) : [])];
  return names.map((name) => requireField(fields, name));
}

function partsOf(settings: Settings): (keyof Outcome)[] {
  return (['stdout', 'stderr', 'status'] as const).filter((part) => settings[part] !== '');
}

/** Where a quote is not closed, quotes are plain characters. */
export function splitCommand(command: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(command.replace(quoted, ''))) return command.match(/\S+/g) ?? [];
  return (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quoted, '$1$2'));
}

async function execute(
  abilities: RunAbilities,
  [program, ...args]: string[],
  delimiter: string,
): Promise<Outcome> {
  const output = { stdout: '', stderr: '' };
  const onOutput = (stream: keyof typeof output, text: string): void => {
    if ((output[stream] += text).length > LONGEST_OUTPUT)
      throw new UserError(`${program} was ended, as it wrote more than ${LONGEST_OUTPUT} characters.`);
  };
  // As in Hop, empty lines at the start are dropped.
  const joined = (text: string): string =>
    text
      .replace(/^[\r\n]+|(\r\n|\r|\n)$/g, '')
      .split(/\r\n|\r|\n/)
      .join(delimiter);
  try {
    const status = await abilities.runProcess({ program, args, onOutput });
    return { stdout: joined(output.stdout), stderr: joined(output.stderr), status: BigInt(status) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { stdout: null, stderr: error.message, status: BigInt(NOT_STARTED) };
  }
}
