// Telling whether a transform would give other rows than it did.
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { errorHandlingOf } from '$lib/look/ports';
import { findNode } from '$lib/model/flow/flow';
import { PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import { readSettings } from '$lib/model/settings/read';
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

export function digestOf(value: unknown): string {
  return bytesToHex(sha256(JSON.stringify(value)));
}

/** All that the file says of a transform, but for its name, place and description. */
export function setupOf(layout: PipelineLayout, name: string): unknown {
  const node = findNode(layout.pipeline, name)!;
  const { type, copies, distribute, element } = node;
  const partitioning = readSettings(PARTITIONING_SCHEMA, element);
  return [
    type,
    copies,
    distribute,
    layout.settingsOf(node),
    partitioning,
    errorHandlingOf(layout.pipeline, name),
  ];
}
