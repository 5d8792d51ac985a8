// What is sent for a run, to either kind of server.
import { encodeUtf8 } from '$lib/data/utf8';
import type { ReadableFile } from '$lib/engine/host';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { editFlow } from '$lib/model/flow/edit';
import { bytesReader } from '$lib/engine/whole-files';
import type { Flow } from '$lib/model/flow/flow';
import { printNode } from '$lib/model/xml/tree';
import { zipSync } from 'fflate';
import type { Network } from '../connection';
import { portablePacker } from '../messages/base64';
import { plainResult } from '$lib/engine/plain-result';
import {
  PACKAGE_FOLDER,
  PACKAGE_METADATA,
  settingsFileName,
  settingsXml,
  type Submission,
} from '../messages/submission';
import { XML_HEADER } from '../messages/xml';
import { exportFlows } from './export';
import { collectMetadata, configurationOnServer, LOCAL_VARIABLES, metadataForHop } from './metadata';
import { Survey } from './survey';

export interface Source {
  readonly path: string;
  readonly size: number;
  open(): Promise<ReadableFile>;
}

export interface SluiceParcel {
  readonly submission: Submission;
  readonly sources: readonly Source[];
  readonly mayAppend?: boolean;
}

export async function packForSluice(job: RemoteJob, network: Network): Promise<SluiceParcel> {
  const { settings, runtime } = job;
  const bare = await bareSubmission(job);
  if (settings.exportsResources && (settings.sourceFolder || settings.targetFolder)) {
    const { submission, entries } = await asPackage(job, bare);
    const sources = [...entries].map(([name, bytes]) => sourceOfBytes(`${PACKAGE_FOLDER}/${name}`, bytes));
    return {
      submission: { ...submission, mirror: { roots: [PACKAGE_FOLDER], folders: [], files: sources } },
      sources,
    };
  }
  if (!settings.exportsResources && !network.origin) return { submission: bare, sources: [] };

  const { files } = runtime.host;
  const survey = new Survey(job);
  await survey.take();
  const sources = [...survey.files].map(([path, size]) => ({ path, size, open: () => files.openRead(path) }));
  const mirror = {
    roots: [...survey.roots, ...[...survey.files.keys()].filter((path) => !survey.isInProject(path))],
    currentFolder: files.resolve('.'),
    folders: [...survey.roots, ...survey.folders],
    files: sources,
  };
  return { submission: { ...bare, mirror }, sources, mayAppend: survey.mayAppend };
}

export async function packForHop(
  job: RemoteJob,
  network: Network,
): Promise<{ submission: Submission; zip?: Uint8Array }> {
  const bare = await bareSubmission(job);
  const { submission, entries } = job.settings.exportsResources
    ? await asPackage(job, bare)
    : { submission: bare, entries: undefined };
  const flows = entries ? [...entries.values()].map((bytes) => new TextDecoder().decode(bytes)) : [bare.xml];
  if (network.origin && flows.some((xml) => xml.includes('${PROJECT_HOME}'))) {
    job.log.warn(
      "Apache Hop's server takes no data files, and will look for ${PROJECT_HOME} on its own disk. The run configuration's source and target folders can say where.",
    );
  }
  const metadata = metadataForHop(bare.metadata, [...flows, ...Object.values(bare.variables)]);
  if (!entries) return { submission: { ...submission, metadata } };
  const zip = zipSync({
    ...Object.fromEntries(entries),
    [settingsFileName(bare.kind)]: encodeUtf8(XML_HEADER + settingsXml(bare.kind, bare, portablePacker)),
    [PACKAGE_METADATA]: encodeUtf8(JSON.stringify(metadata)),
  });
  return { submission, zip };
}

async function bareSubmission(job: RemoteJob): Promise<Submission> {
  const { launch, variables, runtime, name } = job;
  const {
    flow,
    path,
    logLevel,
    startAction,
    sampleRows,
    wholeSamples,
    breakpoints,
    substitutes,
    skipsWriters,
    capture,
    parent,
    previous,
  } = launch;
  const isSent = ([variable]: [string, string]): boolean =>
    !LOCAL_VARIABLES.test(variable) && !Object.hasOwn(runtime.host.systemProperties, variable);
  return {
    kind: flow.kind,
    path,
    xml: xmlOf(editFlow(flow, { name })),
    runConfiguration: await configurationOnServer(job),
    logLevel,
    parameters: Object.fromEntries(flow.parameters.map(({ name }) => [name, variables.get(name) ?? ''])),
    variables: Object.fromEntries(Object.entries(variables.toRecord()).filter(isSent)),
    metadata: await collectMetadata(job),
    previous: parent && plainResult(previous),
    startAction,
    sampleRows,
    wholeSamples,
    breakpoints,
    substitutes,
    skipsWriters,
    capture,
  };
}

async function asPackage(
  job: RemoteJob,
  bare: Submission,
): Promise<{ submission: Submission; entries: Map<string, Uint8Array> }> {
  const flows = [...(await exportFlows(job))];
  const [name, main] = flows[0];
  return {
    submission: { ...bare, path: `${PACKAGE_FOLDER}/${name}`, xml: xmlOf(main) },
    entries: new Map(flows.map(([entry, flow]) => [entry, encodeUtf8(XML_HEADER + xmlOf(flow))])),
  };
}

function xmlOf(flow: Flow): string {
  return printNode(flow.xml.root);
}

function sourceOfBytes(path: string, bytes: Uint8Array): Source {
  return { path, size: bytes.length, open: async () => bytesReader(bytes) };
}
