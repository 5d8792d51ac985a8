import { UserError } from '$lib/data/errors';
import { schemasOf } from '$lib/look/declarations';
import { between, centreOf } from '$lib/look/geometry';
import type { HopView } from '$lib/look/hop-views';
import { changeHop, cycleRefusal, hasResult, HOP_TYPES, type HopType } from '$lib/look/hops';
import { removeHop } from '$lib/model/flow/edit';
import { findNode } from '$lib/model/flow/flow';
import { Check, Lock, Plus, Power, Table2, Trash2, X } from 'lucide';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { MenuEntry } from '../ui/menu.svelte';
import { addAt } from './adding';

export const HOP_TYPE_LABELS: Readonly<Record<HopType, string>> = {
  unconditional: 'Unconditional',
  success: 'On success',
  failure: 'On failure',
};
const HOP_TYPE_ICONS = { unconditional: Lock, success: Check, failure: X };
const TYPES = Object.keys(HOP_TYPES) as HopType[];

export function toggleHop(editor: FlowEditor, hop: HopView): void {
  editor.edit((flow) => {
    const refusal = !hop.enabled && cycleRefusal(flow, hop);
    if (refusal) throw new UserError(refusal);
    return changeHop(flow, hop, { enabled: !hop.enabled });
  });
}

export function selectHop(editor: FlowEditor, { from, to }: HopView): void {
  editor.graph.select([]);
  editor.live.hop = { from, to };
  editor.results.showLive();
}

export function deleteHop(editor: FlowEditor, { from, to }: HopView): void {
  editor.edit((flow) => removeHop(flow, from, to, schemasOf(flow.kind)));
}

export function cycleHopType(editor: FlowEditor, hop: HopView): void {
  const next = TYPES[(TYPES.indexOf(hop.tone as HopType) + 1) % TYPES.length];
  const isDead = hop.tone !== 'unconditional' && !hasResult(editor.flow, hop.from);
  setHopType(editor, hop, isDead ? 'unconditional' : next);
}

function setHopType(editor: FlowEditor, hop: HopView, type: HopType): void {
  editor.edit((flow) => {
    if (type === 'unconditional' || hasResult(flow, hop.from)) return changeHop(flow, hop, HOP_TYPES[type]);
    throw new UserError(`'${hop.from}' neither succeeds nor fails, so its hops are unconditional.`);
  });
}

export function hopMenu(editor: FlowEditor, hop: HopView): MenuEntry[] {
  const { flow } = editor;
  const middle = centreOf(between(findNode(flow, hop.from)!, findNode(flow, hop.to)!, 0.5));
  const types = (flow.kind === 'workflow' ? TYPES : []).map((type) => ({
    label: HOP_TYPE_LABELS[type],
    icon: HOP_TYPE_ICONS[type],
    checked: hop.tone === type,
    run: () => setHopType(editor, hop, type),
  }));
  const rows = {
    label: 'Show rows',
    icon: Table2,
    disabled: !hop.enabled,
    run: () => selectHop(editor, hop),
  };
  return [
    { label: hop.enabled ? 'Disable hop' : 'Enable hop', icon: Power, run: () => toggleHop(editor, hop) },
    { label: `Insert ${editor.noun}`, icon: Plus, run: () => addAt(editor, middle, { into: hop }) },
    ...(flow.kind === 'pipeline' ? [rows] : []),
    'separator',
    ...types,
    'separator',
    { label: 'Delete hop', icon: Trash2, danger: true, run: () => deleteHop(editor, hop) },
  ];
}
