// The entry of a process that does a server's runs, one at a time. Whatever befalls it, only that run is lost.
import { messageOf, UserError } from '$lib/data/errors';
import { Gate } from '$lib/engine/gate';
import type { RunEvent } from '$lib/engine/run-types';
import type { FlowControl } from '$lib/engine/start-run';
import { NeedsOtherReader } from '$lib/engine/plugin/file-guesser';
import { Variables } from '$lib/engine/variables';
import { encode, type FieldsQuestion } from '$lib/remote/messages/native';
import { standardCatalogue } from '$lib/workers/catalogue';
import { WorkerPool } from '$lib/workers/pool';
import { Worker } from 'node:worker_threads';
import { createHost, workerThreads } from '../../host';
import type { FromRunner, Job, ToRunner } from './messages';
import { perform, type Surroundings } from './perform';
import { Recorder } from './recorder';

/** A process seldom gives memory back, so past this, or half its limit, it is replaced. */
const WORN_MB = 256;
const WEIGH_EVERY_MS = 50;
const [memoryMb, server, commands] = [Number(process.argv[2]), Number(process.argv[3]), process.argv[4]];

const pool = new WorkerPool(workerThreads(new URL('worker.js', commands)));
const host = createHost(pool, process.cwd());
let surroundings: Surroundings;
let control: FlowControl | undefined;
let errand: Gate | undefined;
let recorder: Recorder | undefined;
let lastWeighed = 0;

function send(message: FromRunner): void {
  process.send!(message);
}

function run(job: Job): void {
  const own = (recorder = new Recorder(send));
  const emit = (event: RunEvent): void => {
    if (event.type === 'rows' && event.purpose === 'sniff')
      send({ type: 'sniffed', id: event.sniff!, rows: encode(event.rows) });
    else own.record(event);
  };
  const started = perform(job, surroundings, emit);
  control = started.control;
  void started.ending.then((ending) => {
    control = undefined;
    own.finish({ ...ending, isWorn: isWorn() });
  });
}

// Asking the system costs a tenth of a small run, and a process cannot grow much in this time.
function isWorn(): boolean {
  if (performance.now() - lastWeighed < WEIGH_EVERY_MS) return false;
  lastWeighed = performance.now();
  return process.memoryUsage.rss() / 2 ** 20 > Math.min(WORN_MB, memoryMb / 2);
}

async function guess({ type, path, chosen }: FieldsQuestion): Promise<void> {
  try {
    const guesser = standardCatalogue.transforms.get(type)?.fromFile;
    if (!guesser) throw new UserError(`This server cannot get the fields of a ${type}.`);
    const resolved = new Variables(surroundings.workspace.variables).resolve(path);
    send({ type: 'guessed', settings: await guesser.guess(host.files, resolved, chosen) });
  } catch (error) {
    if (error instanceof NeedsOtherReader && error.settings)
      return send({ type: 'guessed', settings: error.settings });
    send({ type: 'guessed', error: messageOf(error) });
  }
}

async function askDatabase(question: string): Promise<void> {
  const gate = (errand = new Gate());
  const answer = await (await import('./database')).answerDatabase(question, surroundings, gate);
  errand = undefined;
  send({ type: 'answered', answer, isWorn: isWorn() });
}

process.on('message', (message: ToRunner) => {
  if (message.type === 'setup') surroundings = { host, pool, workspace: message.workspace };
  if (message.type === 'run') run(message.job);
  if (message.type === 'command') control?.[message.command]();
  if (message.type === 'command' && message.command === 'stop') errand?.stop();
  if (message.type === 'order') control?.order(message.order);
  if (message.type === 'stored') recorder?.stored();
  if (message.type === 'guess') void guess(message.question);
  if (message.type === 'database') void askDatabase(message.question);
});
process.on('disconnect', () => process.exit());
// A terminal and systemd signal every process of the server, and it is the server that decides when runs end.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
new Worker(new URL('watchdog.js', commands), { workerData: { memoryMb, server } }).once('online', () =>
  send({ type: 'ready' }),
);
