import { UserError } from '$lib/data/errors';
import type { VariableValues } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { openFlow, type FlowKind } from '$lib/model/flow/flow';
import { decodeTextFile } from '$lib/model/text-file';
import { printNode } from '$lib/model/xml/tree';
import {
  PACKAGE_FOLDER,
  PACKAGE_METADATA,
  readMetadata,
  readRunSettings,
  readSubmission,
  settingsFileName,
} from '$lib/remote/messages/submission';
import { parseMessage } from '$lib/remote/messages/xml';
import { createThreadHost } from '../../thread-host';
import { limitedPacker } from '../http/packer';
import { okReply } from '../http/replies';
import { required, TooLarge, wholeParameter, type Call, type Route } from '../http/route';
import type { Run } from '../runs/run';
import { AtCapacity } from '../runs/runner-pool';
import { flowOf, KINDS, NOUNS } from './finding';

const CAPACITY = { max_concurrent: 'Refuse with SERVER_AT_CAPACITY if this many runs are going on' };

function flowRoute(kind: FlowKind): Route {
  return {
    path: `/hop/register${NOUNS[kind]}`,
    summary: `Add a ${kind}, to be started later, and get its id`,
    parameters: CAPACITY,
    body: {
      type: 'application/xml',
      description: `${kind}_configuration{${kind}, ${kind}_execution_configuration, metastore_json}`,
    },
    usualFormat: 'xml',
    async handle(call) {
      checkCapacity(call);
      const { submission, flow } = readSubmission(
        kind,
        decodeTextFile(await call.body()).text,
        limitedPacker(call.config.maxBody),
      );
      return added(call, await call.runs.register(submission, flowOf(kind, flow)));
    },
  };
}

const packageRoute: Route = {
  path: '/hop/registerPackage',
  summary: 'Add a pipeline or workflow with the files that it calls, and get its id',
  parameters: { type: 'pipeline or workflow', load: 'The entry to run', ...CAPACITY },
  body: {
    type: 'application/zip',
    description: 'The flows, __TYPE_execution_configuration__.xml and metadata.json',
  },
  usualFormat: 'xml',
  async handle(call) {
    checkCapacity(call);
    const kind = KINDS.find((known) => known === required(call, 'type').toLowerCase());
    if (!kind) throw new UserError(`The type must be pipeline or workflow, not '${call.parameters.type}'.`);
    const id = crypto.randomUUID();
    try {
      return added(call, await registerPackage(call, kind, id));
    } catch (error) {
      await call.runs.folderOf(id).remove();
      throw error;
    }
  },
};

async function registerPackage(call: Call, kind: FlowKind, id: string): Promise<Run> {
  const { runs, config } = call;
  const { isPlainPath, unpackPackage } = await import('../runs/package');
  const load = required(call, 'load');
  if (!isPlainPath(load)) throw new UserError(`'${load}' lies outside the package.`);
  const folder = runs.folderOf(id);
  await unpackPackage(await call.body(), folder, config.maxUnpacked);

  const roots = [PACKAGE_FOLDER];
  const { files } = createThreadHost({
    currentFolder: '/',
    mirror: { folder: folder.mirror, roots, currentFolder: PACKAGE_FOLDER },
  });
  const read = async <T>(name: string, parse: (bytes: Uint8Array) => T): Promise<T> => {
    const info = await files.info(name);
    if (!info) throw new UserError(`The package lacks ${name}.`);
    if (info.size > config.maxBody)
      throw new TooLarge(`The package's ${name} is larger than --max-body allows.`);
    return loadFile(files, name, parse);
  };
  const flow = await read(load, (bytes) => openFlow(kind, bytes));
  const settings = await read(settingsFileName(kind), (bytes) =>
    readRunSettings(
      parseMessage(decodeTextFile(bytes).text, `${kind}_execution_configuration`),
      limitedPacker(config.maxBody),
    ),
  );
  const metadata = (await files.info(PACKAGE_METADATA))
    ? await read(PACKAGE_METADATA, (bytes) => readMetadata(bytes, 'it'))
    : {};
  const mirror = { roots, folders: [], files: [] };
  const xml = printNode(flow.xml.root);
  const run = await runs.register(
    { ...settings, kind, path: files.resolve(load), xml, metadata, mirror },
    flow,
    { id },
  );
  const unset = unsetDataFolders(xml, { ...config.workspace.variables, ...settings.variables });
  if (unset.length > 0)
    await run.warn(
      `The package does not say where its data is. Give Hop's hop-run -p ${unset.map((name) => `${name}=FOLDER`).join(',')}`,
    );
  return run;
}

/** Hop 2.19 puts these variables in place of a pipeline's data folders, and then leaves their values out. */
function unsetDataFolders(xml: string, variables: VariableValues): string[] {
  return [...new Set(xml.match(/(?<=\$\{)DATA_PATH_\d+(?=\})/g))].filter((name) => !(name in variables));
}

function checkCapacity(call: Call): void {
  call.runs.checkOpen();
  const most = wholeParameter(call, 'max_concurrent', 0);
  if (most > 0 && call.runs.activeCount >= most)
    throw new AtCapacity(`${call.runs.activeCount} runs are going on, and max_concurrent is ${most}.`);
}

function added(call: Call, { record: { kind, name, id } }: Run): Response {
  return okReply(call, `${NOUNS[kind]} '${name}' was added to HopServer with id ${id}`, id);
}

function olderName(route: Route, path: string): Route {
  return { ...route, path, summary: `An older name of ${route.path}`, isDeprecated: true };
}

export const registerRoutes: readonly Route[] = [
  ...KINDS.map(flowRoute),
  packageRoute,
  ...KINDS.map((kind) => olderName(flowRoute(kind), `/hop/add${NOUNS[kind]}`)),
  olderName(packageRoute, '/hop/addExport'),
];
