// What a run hands on, as plain data and as Hop's <result>.
import { pack, unpack } from '$lib/data/packing';
import { fileUrl, localPath } from '$lib/engine/paths';
import type { PlainResult } from '$lib/engine/plain-result';
import {
  COUNTERS,
  FILE_KINDS,
  lineCounts,
  type LineCounts,
  type Result,
  type ResultFile,
} from '$lib/engine/result';
import { childNamed, elementsAt, type XmlElement } from '$lib/model/xml/tree';
import type { Packer } from './base64';
import { xmlDate } from './dates';
import { readRows, rowsXml } from './rows';
import { flagIn, numberIn, textIn, type XmlFields } from './xml';

export interface ResultSummary extends Pick<Result, 'success' | 'errors' | 'stopped'> {
  readonly lines?: LineCounts;
  readonly exitStatus?: number;
  readonly elapsed?: number;
}

export function resultXml({
  success,
  errors,
  stopped,
  lines = lineCounts([]),
  exitStatus = 0,
  elapsed = 0,
}: ResultSummary): XmlFields {
  return {
    ...Object.fromEntries(COUNTERS.map((counter) => [`lines_${counter}`, lines[counter]])),
    nr_errors: errors,
    nr_files_retrieved: 0,
    entry_nr: 0,
    result: success,
    exit_status: exitStatus,
    is_stopped: stopped,
    log_channel_id: null,
    log_text: null,
    elapsedTimeMillis: elapsed,
    executionId: null,
    containerId: null,
  };
}

/** The part of a <result> that is sent only when it is asked for. */
export function resultContentXml(
  { files, rows }: Pick<PlainResult, 'files' | 'rows'>,
  packer: Packer,
): XmlFields {
  const fileXml = ({ path, kind, origin }: ResultFile): XmlFields => ({
    type: kind.toUpperCase(),
    file: fileUrl(path),
    parentorigin: null,
    origin,
    comment: null,
    timestamp: xmlDate(Date.now()),
  });
  return {
    'result-file': { 'result-file': files.map(fileXml) },
    'result-rows': rowsXml(rows.map(unpack), packer),
  };
}

export function resultJson({
  success,
  errors,
  stopped,
  lines = lineCounts([]),
  exitStatus = 0,
  elapsed = 0,
}: ResultSummary): object {
  return {
    nrErrors: errors,
    nrLinesInput: lines.input,
    nrLinesOutput: lines.output,
    nrLinesUpdated: lines.updated,
    nrLinesRead: lines.read,
    nrLinesWritten: lines.written,
    nrLinesDeleted: lines.deleted,
    nrLinesRejected: lines.rejected,
    nrFilesRetrieved: 0,
    result: success,
    entryNr: 0,
    exitStatus,
    stopped,
    elapsedTimeMillis: elapsed,
  };
}

export function readResult(result: XmlElement, packer: Packer): PlainResult {
  const rows = childNamed(result, 'result-rows');
  const fileOf = (file: XmlElement): ResultFile => {
    const address = textIn(file, 'file');
    return {
      path: address.startsWith('file:') ? localPath(address) : address,
      kind: FILE_KINDS.find((kind) => kind === textIn(file, 'type').toLowerCase()) ?? 'general',
      origin: textIn(file, 'origin'),
    };
  };
  return {
    success: flagIn(result, 'result'),
    errors: numberIn(result, 'nr_errors'),
    stopped: flagIn(result, 'is_stopped'),
    counts: Object.fromEntries(
      COUNTERS.map((counter) => [counter, numberIn(result, `lines_${counter}`)]),
    ) as LineCounts,
    exitStatus: numberIn(result, 'exit_status'),
    files: elementsAt(result, 'result-file/result-file').map(fileOf),
    rows: (rows ? readRows(rows, packer) : []).map((batch) => pack(batch)),
  };
}
