// All that a server needs to make a run, and Hop's XML for the part of it that Hop knows.
import { UserError } from '$lib/data/errors';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import { parseLogLevel, type LogLevel } from '$lib/engine/log';
import type { RunRequest } from '$lib/engine/run-types';
import type { VariableValues } from '$lib/engine/variables';
import type { FlowKind } from '$lib/model/flow/flow';
import { jsonObjects, openJson, type JsonObject } from '$lib/model/json-document';
import { childNamed, elementsAt, printNode, type XmlElement } from '$lib/model/xml/tree';
import type { Packer } from './base64';
import { readResult, resultContentXml, resultXml } from './result';
import type { PlainResult } from '$lib/engine/plain-result';
import { element, flagIn, parseMessage, textIn } from './xml';

export type MetadataObjects = Readonly<Record<string, readonly JsonObject[]>>;

/** Where the files of an exported package appear to lie. */
export const PACKAGE_FOLDER = '/sluice-package';
export const PACKAGE_METADATA = 'metadata.json';

export interface RunSettings {
  readonly runConfiguration: string;
  readonly logLevel: LogLevel;
  readonly parameters: VariableValues;
  readonly variables: VariableValues;
  readonly startAction?: string;
  readonly previous?: PlainResult;
}

/** The client's files, of which the run gets a copy. Every path is the client's, in full. */
export interface Mirror {
  /** The run finds these folders and files in the copy, and every other path on the server. */
  readonly roots: readonly string[];
  readonly currentFolder?: string;
  readonly folders: readonly string[];
  readonly files: readonly { readonly path: string; readonly size: number }[];
}

export interface Submission
  extends
    RunSettings,
    Pick<RunRequest, 'sampleRows' | 'wholeSamples' | 'breakpoints' | 'substitutes' | 'skipsWriters'> {
  readonly kind: FlowKind;
  /** Empty where the flow came from no file. */
  readonly path: string;
  /** The flow's root element. */
  readonly xml: string;
  readonly metadata: MetadataObjects;
  readonly capture?: readonly string[];
  readonly mirror?: Mirror;
}

export function settingsFileName(kind: FlowKind): string {
  return `__${kind}_execution_configuration__.xml`;
}

export function settingsXml(kind: FlowKind, settings: RunSettings, packer: Packer): string {
  const { previous } = settings;
  const pairs = (values: VariableValues) => Object.entries(values).map(([name, value]) => ({ name, value }));
  return element(`${kind}_execution_configuration`, {
    parameters: { parameter: pairs(settings.parameters) },
    variables: { variable: pairs(settings.variables) },
    log_level: settings.logLevel,
    clear_log: true,
    start_copy_name: settings.startAction,
    run_configuration: settings.runConfiguration,
    result: previous && { ...resultXml(previous), ...resultContentXml(previous, packer) },
  });
}

export function readRunSettings(settings: XmlElement, packer: Packer): RunSettings {
  if (flagIn(settings, 'log_file'))
    throw new UserError('The setting log_file is not supported. The server keeps the log itself.');
  const pairs = (path: string): VariableValues =>
    Object.fromEntries(
      elementsAt(settings, path).map((pair) => [textIn(pair, 'name'), textIn(pair, 'value')]),
    );
  const previous = childNamed(settings, 'result');
  return {
    runConfiguration: textIn(settings, 'run_configuration'),
    logLevel: parseLogLevel(textIn(settings, 'log_level')),
    parameters: pairs('parameters/parameter'),
    variables: pairs('variables/variable'),
    startAction: textIn(settings, 'start_copy_name') || undefined,
    previous: previous && readResult(previous, packer),
  };
}

export function submissionXml(submission: Submission, packer: Packer): string {
  const { kind, xml, metadata } = submission;
  const metastore = element('metastore_json', packer.pack(encodeUtf8(JSON.stringify(metadata))));
  return `<${kind}_configuration>${xml}${settingsXml(kind, submission, packer)}${metastore}</${kind}_configuration>`;
}

export function readSubmission(
  kind: FlowKind,
  text: string,
  packer: Packer,
): { submission: Submission; flow: XmlElement } {
  const root = parseMessage(text, `${kind}_configuration`);
  const [flow, settings] = [kind, `${kind}_execution_configuration`].map((name) => {
    const found = childNamed(root, name);
    if (!found) throw new UserError(`<${root.name}> lacks <${name}>.`);
    return found;
  });
  const metadata = readMetadata(packer.unpack(textIn(root, 'metastore_json')), 'metastore_json');
  return {
    flow,
    submission: { kind, path: '', xml: printNode(flow), metadata, ...readRunSettings(settings, packer) },
  };
}

export function readMetadata(bytes: Uint8Array, source: string): MetadataObjects {
  try {
    const types = decodeUtf8(bytes).trim() ? Object.entries(openJson(bytes).value) : [];
    return Object.fromEntries(types.map(([type, objects]) => [type, jsonObjects(objects)]));
  } catch (error) {
    throw error instanceof UserError ? new UserError(`Cannot read ${source}. ${error.message}`) : error;
  }
}
