import { openFlow, type Flow, type FlowKind } from '$lib/model/flow/flow';

const MOST_KEPT = 8;

/** Spares a loop the parsing of the files that it calls. It goes by their bytes, since a run may rewrite one. */
export class OpenedFlows {
  private readonly kept: { bytes: Uint8Array; flow: Flow }[] = [];

  open(kind: FlowKind, bytes: Uint8Array): Flow {
    const known = this.kept.find((entry) => entry.flow.kind === kind && sameBytes(entry.bytes, bytes));
    if (known) return known.flow;
    const flow = openFlow(kind, bytes);
    if (this.kept.push({ bytes, flow }) > MOST_KEPT) this.kept.shift();
    return flow;
  }
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
