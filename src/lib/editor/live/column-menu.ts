// A column's menu, which builds the next step.
import { isNumeric, isTemporal, type Field, type ValueType } from '$lib/data/field';
import { shownText } from '$lib/data/shown-text';
import { guessFormats } from '$lib/formats/text/guess-types';
import type { Pipeline } from '$lib/model/flow/flow';
import { choice, optionsOf, text } from '$lib/model/settings/setting';
import {
  ArrowDownAZ,
  ArrowUpAZ,
  Funnel,
  FunnelX,
  Scissors,
  Shapes,
  Sigma,
  TextCursorInput,
  Trash2,
} from 'lucide';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { askFieldName, renameField } from '../fields/renaming';
import { askForSettings } from '../forms/open-forms';
import { profileOf } from '../grid/profile';
import { hopsFrom } from '../operations/reach';
import { menu, type Anchor, type MenuEntry } from '../ui/menu.svelte';
import * as steps from './steps';
import type { RowsView } from './views';

const TYPES = ['String', 'Integer', 'Number', 'BigNumber', 'Date', 'Timestamp', 'Boolean'] as const;
const ROWS_GUESSED = 500;

/** `row` has the value to filter on. Without it, that is the most frequent one. */
export function openColumnMenu(
  editor: FlowEditor,
  view: RowsView,
  anchor: Anchor,
  column: number,
  row?: number,
): Promise<void> {
  const { rows } = view;
  const field = rows.fields[column];
  const profile = profileOf(rows, column);
  const add =
    (step: steps.Step, branches = false) =>
    () =>
      addStep(editor, view, anchor, step, branches);
  const at = row ?? profile.top[0]?.row ?? 0;
  const value = rows.length > 0 ? shownText(rows, at, column) : null;
  const shown = value === null ? 'null' : `'${steps.shortened(value)}'`;
  const filters: MenuEntry[] = [
    { label: `Keep rows with ${shown}`, icon: Funnel, run: add(steps.filterStep(rows, at, column, false)) },
    {
      label: `Leave out rows with ${shown}`,
      icon: FunnelX,
      run: add(steps.filterStep(rows, at, column, true)),
    },
  ];
  const trim = { label: 'Trim spaces', icon: Scissors, run: add(steps.trimStep(field)) };
  return menu.open(
    anchor,
    [
      ...(rows.length > 0 && !(rows.lenient.value(at, column) instanceof Uint8Array) ? filters : []),
      'separator',
      { label: 'Sort ascending', icon: ArrowDownAZ, run: add(steps.sortStep(field, true)) },
      { label: 'Sort descending', icon: ArrowUpAZ, run: add(steps.sortStep(field, false)) },
      { label: 'Group by', icon: Sigma, run: add(steps.groupStep(field, rows.fields), true) },
      'separator',
      ...(profile.padded > 0 ? [trim] : []),
      { label: 'Rename', icon: TextCursorInput, run: () => rename(editor, view, anchor, field) },
      { label: 'Change type', icon: Shapes, run: () => changeType(editor, view, anchor, column) },
      { label: 'Drop', icon: Trash2, run: add(steps.dropStep(field)) },
    ],
    field.name,
  );
}

async function placeFor(
  editor: FlowEditor,
  { from, to }: RowsView,
  anchor: Anchor,
  branches = false,
): Promise<steps.StepPlace | undefined> {
  const layout = editor.layout!;
  const hops = hopsFrom(layout, from).filter(({ isError }) => !isError);
  const node = layout.pipeline.nodes.find(({ name }) => name === from)!;
  const isPlain = layout.portsOf(node, 'target').length === 0 && (hops.length < 2 || !node.distribute);
  if (branches && isPlain && (to === undefined || hops.some((hop) => hop.to === to))) return { from };
  if (to !== undefined || hops.length < 2) return { from, to: to ?? hops[0]?.to };
  return menu.choose(
    anchor,
    'On which hop?',
    hops.map((hop) => ({ ...hop, label: `To ${hop.to}` })),
  );
}

async function addStep(
  editor: FlowEditor,
  view: RowsView,
  anchor: Anchor,
  step: steps.Step,
  branches = false,
): Promise<void> {
  const place = await placeFor(editor, view, anchor, branches);
  if (!place) return;
  const { pipeline, name } = await steps.withStep(editor.flow as Pipeline, place, step);
  if (editor.edit(() => pipeline)) await editor.view?.reveal(name);
}

async function rename(editor: FlowEditor, view: RowsView, anchor: Anchor, field: Field): Promise<void> {
  const name = await askFieldName(field, view.rows.fields);
  if (!name) return;
  await renameField(editor, view.from, [field.name, name], async () => {
    const place = await placeFor(editor, view, anchor);
    if (!place) return undefined;
    const withName = (rename: string) =>
      steps.withStep(editor.flow as Pipeline, place, steps.renameStep(field, rename));
    const [idle, renaming] = await Promise.all([withName(''), withName(name)]);
    return { before: idle.pipeline, after: renaming.pipeline, origin: idle.name };
  });
}

async function changeType(editor: FlowEditor, view: RowsView, anchor: Anchor, column: number): Promise<void> {
  const { rows } = view;
  const field = rows.fields[column];
  const texts = Array.from(
    { length: Math.min(rows.length, ROWS_GUESSED) },
    (_, row) => shownText(rows, row, column) ?? '',
  );
  const [guessed] =
    field.type === 'String' ? guessFormats([texts], '.') : [{ ...field, type: 'String' as ValueType }];
  const masked = TYPES.filter((type) => isNumeric(type) || isTemporal(type) || type === 'String');
  const symbols = { when: { type: TYPES.filter(isNumeric) } };
  const format = await askForSettings({
    title: `Type of ${field.name}`,
    description: `Its type is ${field.type} now.`,
    scope: editor,
    schema: {
      type: choice('type', { label: 'Type', options: optionsOf(TYPES) }),
      mask: text('mask', { label: 'Format', role: 'date-or-number-mask', when: { type: masked } }),
      decimal: text('decimal', { label: 'Decimal symbol', ...symbols }),
      grouping: text('grouping', { label: 'Grouping symbol', ...symbols }),
    },
    values: {
      type: guessed.type,
      mask: guessed.mask ?? '',
      decimal: guessed.decimal ?? '',
      grouping: guessed.grouping ?? '',
    },
  });
  if (format) await addStep(editor, view, anchor, steps.typeStep(field, format));
}
