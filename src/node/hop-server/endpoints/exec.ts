// Running the server's own files, while the client waits.
import { UserError } from '$lib/data/errors';
import { parseLogLevel } from '$lib/engine/log';
import { isAbsolute, isBelow, joinPath } from '$lib/engine/paths';
import { MetadataStore } from '$lib/engine/project/metadata';
import { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { findNode, openFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';
import { jsonText, type JsonObject } from '$lib/model/json-document';
import { printNode } from '$lib/model/xml/tree';
import type { Submission } from '$lib/remote/messages/submission';
import { openAsBlob } from 'node:fs';
import { NodeFiles } from '../../files';
import { okReply, reply } from '../http/replies';
import { NotFound, required, RunFailed, type Call, type Route } from '../http/route';
import type { Run } from '../runs/run';
import type { Registration } from '../runs/runs';
import { KINDS, NOUNS } from './finding';

const RUN_PARAMETERS = { runConfig: 'The run configuration', level: 'The log level' };
const STATUSES_WITHOUT_BODY = [204, 205, 304];
const files = new NodeFiles(process.cwd());

function exec(kind: FlowKind): Route {
  return {
    path: `/hop/exec${NOUNS[kind]}`,
    summary: `Run a ${kind} on the server's disk and wait for it. Other query parameters become its parameters and variables`,
    parameters: { [kind]: "Its path: a full one, or one inside the server's project", ...RUN_PARAMETERS },
    usualFormat: 'xml',
    hasErrorStatuses: true,
    async handle(call) {
      const { submission, flow } = await openOwnFlow(call, kind, required(call, kind), kind);
      const run = await runToEnd(call, submission, flow);
      return okReply(call, `${NOUNS[kind]} executed successfully`, run.id);
    },
  };
}

const webService: Route = {
  path: '/hop/webService',
  summary:
    "Run a web service's pipeline, and answer with a field of its rows. Other query parameters become its parameters and variables",
  parameters: { service: "The name of the web service's metadata", ...RUN_PARAMETERS },
  body: { type: '*/*', description: "Goes into the service's body variable" },
  gives: '*/*',
  async handle(call) {
    const service = await loadService(call, required(call, 'service'));
    const setting = (key: string): string =>
      new Variables(call.config.workspace.variables).resolve(jsonText(service[key]));
    const { submission, flow } = await openOwnFlow(call, 'pipeline', setting('filename'), 'service');
    const transform = findNode(flow, setting('transformName'))?.name;
    if (!transform)
      throw new RunFailed(`${submission.path} has no transform called '${setting('transformName')}'.`);

    const request = [
      [setting('bodyContentVariable'), (await call.body()).toString()],
      [setting('headerContentVariable'), headersOf(call)],
    ].filter(([name]) => name);
    const parameters = { ...submission.parameters, ...Object.fromEntries(request) };
    const runConfiguration = submission.runConfiguration || setting('runConfigurationName');
    const output = { transform, field: setting('fieldName'), statusField: setting('statusCode') };
    const run = await runToEnd(call, { ...submission, parameters, runConfiguration }, flow, {
      service: output,
      isHidden: service.listingStatus !== true,
    });

    call.http.env.outgoing.once('close', () => void discardResponse(call, run));
    const status = run.responseStatus!;
    const body = STATUSES_WITHOUT_BODY.includes(status) ? null : await openAsBlob(run.folder.response);
    const type = setting('contentType') || 'text/plain';
    // A page that a pipeline writes must not act with the visitor's login.
    return reply(body as Blob | null, /charset/i.test(type) ? type : `${type};charset=utf-8`, status, {
      'Content-Security-Policy': 'sandbox allow-scripts allow-forms',
    });
  },
};

/** As JSON, spelt as they came, and without the caller's login. */
function headersOf({ http }: Call): string {
  const { rawHeaders } = http.env.incoming;
  const isPassed = (name: string, index: number): boolean =>
    index % 2 === 0 && !/^authorization$/i.test(name);
  return JSON.stringify(
    Object.fromEntries(
      rawHeaders.flatMap((name, index) => (isPassed(name, index) ? [[name, rawHeaders[index + 1]]] : [])),
    ),
  );
}

async function loadService({ config }: Call, name: string): Promise<JsonObject> {
  const metadata = new MetadataStore(files, config.workspace.metadataFolders);
  const service =
    (await metadata.names('web-service')).includes(name) && (await metadata.load('web-service', name));
  if (!service)
    throw new NotFound(`There is no web service called '${name}' in ${metadata.folders.join(' or ')}.`);
  if (service.enabled !== true) throw new RunFailed(`The web service '${name}' is not enabled.`);
  return service;
}

function discardResponse({ runs, log }: Call, run: Run): Promise<void> {
  return (run.record.isHidden ? runs.remove(run) : run.folder.remove()).catch(({ message }) =>
    log.debug(message),
  );
}

/** `selector` is the query parameter that chose the flow, and so is none of its own. */
async function openOwnFlow(
  { config, parameters: given }: Call,
  kind: FlowKind,
  named: string,
  selector: string,
): Promise<{ submission: Submission; flow: Flow }> {
  const { variables } = config.workspace;
  const home = files.resolve(variables.PROJECT_HOME ?? '.');
  const written = new Variables(variables).resolve(named);
  const path = files.resolve(joinPath(home, written));
  const staysInside = isAbsolute(named) || !written.split(/[/\\]/).includes('..') || isBelow(path, home);
  if (!staysInside) throw new UserError(`${named} lies outside ${home}. Give its full path.`);
  if ((await files.info(path))?.kind !== 'file') throw new NotFound(`There is no ${kind} at ${path}.`);
  const flow = await loadFile(files, path, (bytes) => openFlow(kind, bytes));

  const reserved = [selector, 'xml', 'json', ...Object.keys(RUN_PARAMETERS)];
  const parameters = Object.fromEntries(Object.entries(given).filter(([name]) => !reserved.includes(name)));
  const settings = {
    runConfiguration: given.runConfig ?? '',
    logLevel: parseLogLevel(given.level ?? ''),
    parameters,
    variables: {},
  };
  return { flow, submission: { ...settings, kind, path, xml: printNode(flow.xml.root), metadata: {} } };
}

async function runToEnd(
  call: Call,
  submission: Submission,
  flow: Flow,
  registration?: Registration,
): Promise<Run> {
  const { runs } = call;
  runs.pool.checkRoom();
  const run = await runs.register(submission, flow, registration);
  await runs.start(run);
  const { failure } = await run.ended();
  if (run.record.status === 'Finished') return run;
  // A transform may end its pipeline early, with no error.
  if (run.record.status === 'Stopped' && !run.record.stopWasAsked && flow.kind === 'pipeline') return run;
  await discardResponse(call, run);
  throw new RunFailed(
    `Error executing ${flow.kind}: ${failure?.message ?? (run.record.stopWasAsked ? 'It was stopped.' : 'Its result is false.')}`,
  );
}

export const execRoutes: readonly Route[] = [...KINDS.map(exec), webService];
