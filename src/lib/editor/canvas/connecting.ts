import { catalogue, hasMainInput } from '$lib/look/declarations';
import { centreOf, NODE_SIZE, type Point } from '$lib/look/geometry';
import { addHop, hopRefusal, type HopEnds } from '$lib/look/hops';
import { infoInputs, namedOutputs, type Port } from '$lib/look/ports';
import { findNode, type Flow, type Pipeline } from '$lib/model/flow/flow';
import type { Setting } from '$lib/model/settings/setting';
import { ArrowRight, Info, Split, X } from 'lucide';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { askForSettings } from '../forms/open-forms';
import { menu } from '../ui/menu.svelte';
import { toasts } from '../ui/toasts.svelte';

const PORT_ICONS = { target: Split, error: X, info: Info };

/** Makes a hop, asking which output and input it joins where there are several. */
export async function connect(editor: FlowEditor, ends: HopEnds): Promise<void> {
  const connected = await withHop(editor, editor.flow, ends);
  if (connected) editor.edit(() => connected);
}

/** `flow` with the hop, or nothing where it is refused or the user backs out. */
export async function withHop(editor: FlowEditor, flow: Flow, ends: HopEnds): Promise<Flow | undefined> {
  const refusal = hopRefusal(flow, ends);
  if (refusal) return void toasts.error(refusal);
  if (flow.kind === 'workflow') return addHop(flow, ends);

  const { from, to } = ends;
  const { x, y } = centreOf(findNode(flow, to)!);
  const at = editor.view!.toWindow({ x: x + NODE_SIZE / 2, y });
  const mainInput = hasMainInput('pipeline', findNode(flow, to)!.type) ? 'Main input' : undefined;
  const mainOutput = catalogue.transforms.get(findNode(flow, from)!.type)?.onlyTargets
    ? undefined
    : 'Main output';
  const output = await choosePort(at, `Which rows of '${from}'?`, mainOutput, namedOutputs(flow, from));
  const caption = output?.caption && (await askForCaption(editor, output.label, output.caption, to));
  if (output?.caption && caption === undefined) return undefined;
  const input =
    output && (await choosePort(at, `Into which input of '${to}'?`, mainInput, infoInputs(flow, to)));
  return input?.attach(output!.attach(addHop(flow, ends), to, caption), from);
}

async function askForCaption(
  scope: FlowEditor,
  title: string,
  text: Setting,
  to: string,
): Promise<string | undefined> {
  const description = `Rows that match it go to '${to}'.`;
  return (await askForSettings({ title, description, scope, schema: { text }, values: { text: '' } }))?.text;
}

async function choosePort(
  at: Point,
  question: string,
  mainLabel: string | undefined,
  ports: readonly Port[],
): Promise<Pick<Port, 'label' | 'caption' | 'attach'> | undefined> {
  const main = { label: mainLabel ?? '', icon: ArrowRight, attach: (pipeline: Pipeline) => pipeline };
  if (ports.length === 0) return main;
  const choices = ports.map(({ role, other, ...port }) => ({
    ...port,
    icon: PORT_ICONS[role],
    hint: other && `now ${other}`,
  }));
  // The likeliest choice comes first, where Enter takes it.
  choices.sort((a, b) => Number(!!a.hint) - Number(!!b.hint));
  if (!mainLabel) return menu.choose(at, question, choices);
  const namedFirst = ports.some(({ role }) => role === 'target');
  return menu.choose(at, question, namedFirst ? [...choices, main] : [main, ...choices]);
}
