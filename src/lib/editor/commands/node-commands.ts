import { catalogue } from '$lib/look/declarations';
import { partitioningLabel } from '$lib/look/partitioning';
import { editNode } from '$lib/model/flow/edit';
import type { ActionNode, TransformNode } from '$lib/model/flow/flow';
import {
  ArrowRightFromLine,
  ArrowRightToLine,
  Bug,
  ChartPie,
  CircleX,
  Copy,
  ExternalLink,
  Eye,
  Layers,
  MoveUpRight,
  Pencil,
  Pin,
  PinOff,
  Play,
  Shuffle,
  Split,
  TextCursorInput,
  Unlink,
  type IconNode,
} from 'lucide';
import { calledFileOf, openCalledFile } from '../canvas/called-files';
import { detachNode, renameByAsking } from '../canvas/selection';
import {
  editCopies,
  editErrorHandling,
  editPartitioning,
  openNodeForm,
  showFields,
} from '../forms/open-forms';
import { canStart, runWithOptions, startPreview } from '../run/launch';
import { nodeCommand, type Command } from './command';

function rowsCommand(label: string, icon: IconNode, distribute: boolean): Command {
  return nodeCommand({
    label,
    icon,
    kind: 'pipeline',
    checked: (_, node) => (node as TransformNode).distribute === distribute,
    run: (editor, { name }) => editor.edit((flow) => editNode(flow, name, { distribute })),
  });
}

export const nodeCommands = {
  'node.edit': nodeCommand({
    label: 'Edit',
    icon: Pencil,
    keys: ['Enter'],
    run: (editor, { name }) => openNodeForm(editor, name),
  }),
  'node.rename': nodeCommand({ label: 'Rename', icon: TextCursorInput, keys: ['F2'], run: renameByAsking }),
  'node.hop': nodeCommand({
    label: 'Create hop',
    icon: MoveUpRight,
    keys: ['H'],
    run: ({ view }, { name }) => view?.beginHop(name),
  }),
  'node.preview': nodeCommand({
    label: 'Preview output',
    icon: Eye,
    keys: ['P'],
    kind: 'pipeline',
    enabled: canStart,
    run: (editor) => startPreview(editor, 'preview'),
  }),
  'node.debug': nodeCommand({
    label: 'Debug output',
    icon: Bug,
    keys: ['D'],
    kind: 'pipeline',
    enabled: canStart,
    run: (editor) => startPreview(editor, 'debug'),
  }),
  'node.open': nodeCommand({
    label: 'Open file',
    icon: ExternalLink,
    keys: ['O'],
    applies: (editor, node) => !!calledFileOf(editor, node),
    run: openCalledFile,
  }),
  'node.start': nodeCommand({
    label: 'Run from here',
    icon: Play,
    kind: 'workflow',
    enabled: canStart,
    run: (editor, { name }) => runWithOptions(editor, name),
  }),
  'node.pin': nodeCommand({
    label: 'Pin output',
    icon: Pin,
    kind: 'pipeline',
    async run(editor, { name }) {
      editor.results.showLive();
      await (await import('../live/pinning')).pinRows(editor, name);
    },
  }),
  'node.from-pin': nodeCommand({
    label: 'Run from here',
    icon: Play,
    applies: ({ pins }, { name }) => pins.has(name),
    enabled: canStart,
    run: async (editor, { name }) => (await import('../live/pinning')).runFromPin(editor, name),
  }),
  'node.unpin': nodeCommand({
    label: 'Unpin',
    icon: PinOff,
    applies: ({ pins }, { name }) => pins.has(name),
    run: ({ project, pins }, { name }) => project.pins.remove(pins.get(name)!),
  }),
  'node.input': nodeCommand({
    label: 'Input fields',
    icon: ArrowRightToLine,
    kind: 'pipeline',
    run: (editor, { name }) => showFields(editor, name, 'input'),
  }),
  'node.output': nodeCommand({
    label: 'Output fields',
    icon: ArrowRightFromLine,
    kind: 'pipeline',
    run: (editor, { name }) => showFields(editor, name, 'output'),
  }),
  'node.copies': nodeCommand({
    label: 'Number of copies',
    icon: Layers,
    kind: 'pipeline',
    enabled: (_, node) => !partitioningLabel(node),
    run: editCopies,
  }),
  'node.partitioning': nodeCommand({
    label: 'Partitioning',
    icon: ChartPie,
    kind: 'pipeline',
    run: editPartitioning,
  }),
  'node.distribute': rowsCommand('Distribute rows', Shuffle, true),
  'node.copy-rows': rowsCommand('Copy rows', Copy, false),
  'node.errors': nodeCommand({
    label: 'Error handling',
    icon: CircleX,
    kind: 'pipeline',
    enabled: (_, { type }) => !!catalogue.transforms.get(type)?.errorHop,
    run: editErrorHandling,
  }),
  'node.parallel': nodeCommand({
    label: 'Run next actions in parallel',
    icon: Split,
    kind: 'workflow',
    checked: (_, node) => (node as ActionNode).parallel,
    run: (editor, node) =>
      editor.edit((flow) => editNode(flow, node.name, { parallel: !(node as ActionNode).parallel })),
  }),
  'node.detach': nodeCommand({ label: 'Remove its hops', icon: Unlink, run: detachNode }),
};
