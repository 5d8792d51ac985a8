import {
  BoxSelect,
  ClipboardPaste,
  Copy,
  CopyPlus,
  Ellipsis,
  Plus,
  Redo2,
  Scissors,
  StickyNote,
  Trash2,
  Undo2,
} from 'lucide';
import { addByKeyboard } from '../canvas/adding';
import { openSelectionMenu } from '../canvas/menus';
import { addNote } from '../canvas/notes';
import { copySelection, deleteSelection, duplicateSelection, paste } from '../canvas/selection';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { editorCommand } from './command';

const hasSelection = ({ graph }: FlowEditor): boolean => graph.selection.length > 0;
const onCanvas = { keyScope: 'canvas' } as const;
const onClipboard = { keyScope: 'native' } as const;

export const editCommands = {
  'add.transform': editorCommand({
    ...onCanvas,
    label: 'Add transform',
    icon: Plus,
    keys: ['A'],
    kind: 'pipeline',
    run: addByKeyboard,
  }),
  'add.action': editorCommand({
    ...onCanvas,
    label: 'Add action',
    icon: Plus,
    keys: ['A'],
    kind: 'workflow',
    run: addByKeyboard,
  }),
  'add.note': editorCommand({
    ...onCanvas,
    label: 'Add note',
    icon: StickyNote,
    keys: ['N'],
    run: (editor, button) => addNote(editor, button ? undefined : editor.view?.pointer),
  }),
  undo: editorCommand({
    ...onCanvas,
    label: 'Undo',
    icon: Undo2,
    keys: ['Mod+Z'],
    enabled: ({ history }) => history.canUndo,
    run: (editor) => editor.travel('undo'),
  }),
  redo: editorCommand({
    ...onCanvas,
    label: 'Redo',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    enabled: ({ history }) => history.canRedo,
    run: (editor) => editor.travel('redo'),
  }),
  cut: editorCommand({
    ...onClipboard,
    label: 'Cut',
    icon: Scissors,
    keys: ['Mod+X'],
    enabled: hasSelection,
    run: async (editor) => {
      await navigator.clipboard.writeText(copySelection(editor));
      deleteSelection(editor);
    },
  }),
  copy: editorCommand({
    ...onClipboard,
    label: 'Copy',
    icon: Copy,
    keys: ['Mod+C'],
    enabled: hasSelection,
    run: (editor) => navigator.clipboard.writeText(copySelection(editor)),
  }),
  paste: editorCommand({
    ...onClipboard,
    label: 'Paste',
    icon: ClipboardPaste,
    keys: ['Mod+V'],
    run: async (editor) => paste(editor, await navigator.clipboard.readText()),
  }),
  duplicate: editorCommand({
    ...onCanvas,
    label: 'Duplicate',
    icon: CopyPlus,
    keys: ['Mod+D'],
    enabled: hasSelection,
    run: duplicateSelection,
  }),
  delete: editorCommand({
    ...onCanvas,
    label: 'Delete',
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    danger: true,
    enabled: hasSelection,
    run: deleteSelection,
  }),
  'select.all': editorCommand({
    ...onCanvas,
    label: 'Select all',
    icon: BoxSelect,
    keys: ['Mod+A'],
    run: ({ graph, view }) => {
      graph.select(graph.nodes.map(({ id }) => id));
      view?.focus();
    },
  }),
  'selection.menu': editorCommand({
    ...onCanvas,
    label: 'More actions',
    icon: Ellipsis,
    keys: ['.'],
    enabled: hasSelection,
    run: openSelectionMenu,
  }),
};
