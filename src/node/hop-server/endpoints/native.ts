// Sluice's own routes. Each may be repeated with no further effect, so a client may retry any.
import { UserError } from '$lib/data/errors';
import { fullPath, isBelow } from '$lib/engine/paths';
import type { RunEvent } from '$lib/engine/run-types';
import { isJsonObject, type Json } from '$lib/model/json-document';
import { decode, encode, PROTOCOL, type EventPage, type ServerInfo } from '$lib/remote/messages/native';
import type { Mirror, Submission } from '$lib/remote/messages/submission';
import { parseMessage } from '$lib/remote/messages/xml';
import { openAsBlob } from 'node:fs';
import { Readable } from 'node:stream';
import { version } from '../../../../package.json';
import { MB } from '../config';
import { jsonReply, reply } from '../http/replies';
import { NotFound, required, TooLarge, wholeParameter, type Call, type Route } from '../http/route';
import type { Run } from '../runs/run';
import { wholeLog } from '../runs/run-log';
import { Conflict, isRunId } from '../runs/runs';
import { flowOf, KINDS } from './finding';
import { rowsOf } from './status';

const JSON_TYPE = 'application/json';
const BYTES_TYPE = 'application/octet-stream';
const RUN = '/sluice/runs/:id';
const EVENTS_A_PAGE = 5000;
const LONGEST_WAIT_SECONDS = 60;

function runOf({ runs, http }: Call): Run {
  const run = runs.get(http.req.param('id')!);
  if (run) return run;
  throw new NotFound('It no longer has this run. Runs are removed some time after they end.');
}

function standing({ record: { id, phase, status } }: Run): Response {
  return jsonReply({ id, phase, status });
}

async function jsonBody<T>(call: Call, texts: readonly (keyof T & string)[]): Promise<T> {
  const text = (await call.body()).toString();
  let body: Json;
  try {
    body = decode(text);
  } catch {
    throw new UserError('The body is not JSON.');
  }
  const missing = texts.find((name) => !isJsonObject(body) || typeof body[name] !== 'string');
  if (missing) throw new UserError(`The body lacks the text '${missing}'.`);
  return body as T;
}

function mirrorOf({ runs }: Call, { id }: Run): Mirror | undefined {
  return (JSON.parse(runs.store.submission(id)!) as Submission).mirror;
}

function checkMirror({ roots, folders, files }: Mirror, limit: number): void {
  if (
    ![roots, folders, files].every(Array.isArray) ||
    !files.every((file) => Number.isSafeInteger(file?.size) && file.size >= 0)
  )
    throw new UserError('A mirror needs lists of roots, folders, and files with their sizes.');
  const isInside = (path: unknown): boolean =>
    typeof path === 'string' &&
    !path.includes('\0') &&
    fullPath(path, '') === path &&
    roots.some((root) => isBelow(path, `${root}`));
  const stray = [...roots, ...folders, ...files.map(({ path }) => path)].filter((path) => !isInside(path));
  if (stray.length > 0)
    throw new UserError(`'${stray[0]}' is not a plain, full path inside the mirror's roots.`);
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (size > limit)
    throw new TooLarge(
      `The run's files come to ${Math.ceil(size / MB)} MB, and --max-upload allows ${limit / MB}.`,
    );
}

async function register(call: Call): Promise<Response> {
  const { runs, config } = call;
  const id = call.http.req.param('id')!;
  if (!isRunId(id)) throw new UserError("A run's id must be a UUID in lower case.");
  const submission = await jsonBody<Submission>(call, ['kind', 'path', 'xml']);
  const { kind, xml, mirror } = submission;
  if (!KINDS.includes(kind)) throw new UserError('The kind must be pipeline or workflow.');
  const flow = flowOf(kind, parseMessage(xml, kind));
  if (mirror) checkMirror(mirror, config.maxUpload);
  const run = runs.get(id) ?? (await runs.register(submission, flow, { id, hasSentFiles: !!mirror }));
  if (mirror && run.isWaiting) {
    for (const folder of mirror.folders) await run.folder.makeFolder(folder);
    for (const { path, size } of mirror.files)
      if (size === 0) await run.folder.write(path, 0, new Uint8Array());
  }
  return standing(run);
}

async function upload(call: Call): Promise<Response> {
  const [path, offset, bytes] = [
    required(call, 'path'),
    wholeParameter(call, 'offset', 0),
    await call.body(),
  ];
  const run = runOf(call);
  if (!run.isWaiting) throw new Conflict('The run has started, and takes no more files.');
  const size = mirrorOf(call, run)?.files.find((file) => file.path === path)?.size;
  if (size === undefined) throw new UserError(`The run's mirror does not list ${path}.`);
  if (offset + bytes.length > size) throw new TooLarge(`${path} was to have ${size} bytes.`);
  if (offset > (run.folder.sizeOf(path) ?? 0))
    throw new UserError(`The pieces of ${path} must come in order.`);
  await run.folder.write(path, offset, bytes);
  return standing(run);
}

async function start(call: Call): Promise<Response> {
  const run = runOf(call);
  const short =
    run.isWaiting && mirrorOf(call, run)?.files.find(({ path, size }) => run.folder.sizeOf(path) !== size);
  if (short) throw new Conflict(`${short.path} has not all arrived.`);
  await call.runs.start(run);
  return standing(run);
}

async function events(call: Call): Promise<Response> {
  const run = runOf(call);
  const from = wholeParameter(call, 'from', 0);
  const wait = Math.min(wholeParameter(call, 'wait', 0), LONGEST_WAIT_SECONDS);
  run.lastWatched = Date.now();
  // A client's first request is answered at once, so that it can show that the run is queued.
  if (run.isActive && from >= run.record.eventCount && call.parameters.phase === run.record.phase)
    await run.changed(wait * 1000);

  const { id, phase, started, ended, end, stopWasAsked, eventCount, copies } = run.record;
  const { live } = run;
  let found: RunEvent[] = [];
  for await (const more of call.runs.store.events(id, from, eventCount)) {
    found = found.concat(more);
    if (found.length >= EVENTS_A_PAGE || more.some(({ type }) => type === 'rows')) break;
  }
  const next = from + found.length;
  const isCaughtUp = next >= eventCount;
  if (copies.length > 0) found.push({ run: 0, type: 'metrics', copies });
  if (isCaughtUp && !end) found.push(...live);
  return jsonReply({
    phase,
    now: Date.now(),
    started,
    ended,
    stopWasAsked,
    next,
    events: found,
    end: isCaughtUp ? end : undefined,
  } satisfies EventPage);
}

async function download(call: Call): Promise<Response> {
  const [run, path, offset] = [runOf(call), required(call, 'path'), wholeParameter(call, 'offset', 0)];
  const file = run.record.end?.written.find((written) => written.path === path);
  if (!file) throw new NotFound(`The run did not write ${path}.`);
  const piece = (await openAsBlob(run.folder.locate(path))).slice(
    offset,
    offset + wholeParameter(call, 'length', file.size),
  );
  return reply(piece as Blob, BYTES_TYPE, 200, {
    'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(path.split('/').at(-1)!)}`,
  });
}

async function remove({ runs, http }: Call): Promise<Response> {
  const run = runs.get(http.req.param('id')!);
  if (run) await runs.remove(run);
  return jsonReply({});
}

export const nativeRoutes: readonly Route[] = [
  {
    path: '/sluice/info',
    method: 'GET',
    summary: "The server's product, version, protocol and largest request",
    gives: JSON_TYPE,
    isReadOnly: true,
    handle: ({ config }) =>
      jsonReply({
        product: 'Sluice',
        version,
        protocol: PROTOCOL,
        maxBody: config.maxBody,
      } satisfies ServerInfo),
  },
  {
    path: RUN,
    method: 'PUT',
    summary: 'Add a run under a UUID that the client chose',
    body: {
      type: JSON_TYPE,
      description:
        'kind, path and xml; optionally parameters, variables, metadata, runConfiguration, logLevel, and a mirror that lists the files to come',
    },
    gives: JSON_TYPE,
    handle: register,
  },
  {
    path: `${RUN}/file`,
    method: 'PUT',
    summary: 'Send a piece of a file that the mirror lists',
    parameters: { path: "The file's path on the client", offset: 'Where the piece starts' },
    body: { type: BYTES_TYPE, description: 'The piece' },
    gives: JSON_TYPE,
    handle: upload,
  },
  {
    path: `${RUN}/start`,
    method: 'POST',
    summary: 'Start a run, or queue it',
    gives: JSON_TYPE,
    handle: start,
  },
  ...(['pause', 'resume', 'stop'] as const).map((command): Route => ({
    path: `${RUN}/${command}`,
    method: 'POST',
    summary: `Make a run ${command}`,
    gives: JSON_TYPE,
    async handle(call) {
      const run = runOf(call);
      await run.command(command);
      return standing(run);
    },
  })),
  {
    path: `${RUN}/events`,
    method: 'GET',
    summary: "A run's log lines, figures and rows, and at last its result and the files that it wrote",
    parameters: {
      from: "The reply before's next",
      phase: "The reply before's phase",
      wait: 'How many seconds to wait for news, if both are still so',
    },
    gives: JSON_TYPE,
    isReadOnly: true,
    handle: events,
  },
  {
    path: `${RUN}/log`,
    method: 'GET',
    summary: "A run's whole log",
    gives: 'text/plain',
    isReadOnly: true,
    handle: (call) =>
      reply(
        Readable.toWeb(
          Readable.from(wholeLog(call.runs.store, runOf(call).record), { objectMode: false }),
        ) as ReadableStream,
        'text/plain; charset=utf-8',
      ),
  },
  {
    path: `${RUN}/rows`,
    method: 'GET',
    summary: "A run's result rows, packed",
    gives: JSON_TYPE,
    isReadOnly: true,
    handle: (call) => reply(encode(rowsOf(call, runOf(call))), JSON_TYPE),
  },
  {
    path: `${RUN}/file`,
    method: 'GET',
    summary: 'Fetch a file that a run wrote in its mirror',
    parameters: { path: "The file's path on the client", offset: 'Where to start', length: 'How many bytes' },
    gives: BYTES_TYPE,
    isReadOnly: true,
    handle: download,
  },
  {
    path: RUN,
    method: 'DELETE',
    summary: 'Forget a run that is not going on, with its log and files',
    gives: JSON_TYPE,
    handle: remove,
  },
  {
    path: '/sluice/fields',
    method: 'POST',
    summary: "Work out a transform's settings from a file on the server",
    body: {
      type: JSON_TYPE,
      description: "The transform's type, the file's path, and optionally the settings chosen so far",
    },
    gives: JSON_TYPE,
    handle: async (call) => jsonReply(await call.runs.guess(await jsonBody(call, ['type', 'path']))),
  },
];
