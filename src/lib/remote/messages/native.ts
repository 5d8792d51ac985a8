// Sluice's own routes, under /sluice/, carry what Hop's cannot: data files, rows, and every event of a run.
import type { PackedBatch } from '$lib/data/packing';
import type { RunEvent } from '$lib/engine/run-types';
import type { Settings } from '$lib/model/settings/setting';
import { fromBase64, toBase64 } from './base64';
import type { PlainResult } from '$lib/engine/plain-result';

export const PROTOCOL = 1;

export interface ServerInfo {
  readonly product: 'Sluice';
  readonly version: string;
  readonly protocol: number;
  /** The most bytes that one request may carry. */
  readonly maxBody: number;
}

export type Phase = 'waiting' | 'queued' | 'running' | 'ended';

export interface WrittenFile {
  readonly path: string;
  readonly size: number;
  /** The client did not send it. */
  readonly isNew: boolean;
}

export interface RunEnd extends Omit<PlainResult, 'rows'> {
  /** In its copy of the client's files. */
  readonly written: readonly WrittenFile[];
}

export interface EventPage {
  readonly phase: Phase;
  /** The server's clock, by which its other times are to be read. */
  readonly now: number;
  readonly started?: number;
  readonly ended?: number;
  readonly stopWasAsked?: boolean;
  /** What to ask from next. */
  readonly next: number;
  readonly events: readonly RunEvent[];
  /** Only with the last events. */
  readonly end?: RunEnd;
}

export interface RunRows {
  readonly rows: readonly PackedBatch[];
  /** By transform. */
  readonly captured: readonly (readonly [string, readonly PackedBatch[]])[];
}

/** Get fields, for a file on the server. */
export interface FieldsQuestion {
  readonly type: string;
  readonly path: string;
  readonly chosen?: Settings;
}

const BYTES = '$bytes';

/** JSON, with the buffers of packed rows in base64. */
export function encode(message: unknown): string {
  return JSON.stringify(message, (_, value) =>
    value instanceof ArrayBuffer ? { [BYTES]: toBase64(new Uint8Array(value)) } : value,
  );
}

export function decode<T>(text: string): T {
  if (!text.includes(BYTES)) return JSON.parse(text);
  return JSON.parse(text, (name, value) =>
    name === 'buffer' && typeof value?.[BYTES] === 'string' ? fromBase64(value[BYTES]).buffer : value,
  );
}
