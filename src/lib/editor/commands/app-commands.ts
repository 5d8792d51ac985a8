import { FLOW_ICONS } from '$lib/look/declarations';
import type { FlowKind } from '$lib/model/flow/flow';
import { History, Keyboard, Link, Plus, Save, Search, SlidersHorizontal, X } from 'lucide';
import { ensureNamed } from '../document/naming';
import { editProperties } from '../forms/open-forms';
import { ensureProject } from '../project/actions';
import { showHistory } from '../project/file-actions';
import { workbench } from '../shell/workbench.svelte';
import { dialogs } from '../ui/dialogs.svelte';
import { menu } from '../ui/menu.svelte';
import { editorCommand, type Command } from './command';
import { openPalette } from './palette';
import { menuEntries } from './registry';

function newFlowCommand(kind: FlowKind): Command {
  return {
    label: `New ${kind}`,
    icon: FLOW_ICONS[kind],
    run: async () => (await ensureProject()).tabs.create(kind),
  };
}

function openNewMenu(button?: HTMLElement): Promise<void> {
  const anchor = button ?? document.querySelector<HTMLElement>('header [aria-label=New]') ?? { x: 16, y: 16 };
  return menu.open(
    anchor,
    menuEntries([
      'new.pipeline',
      'new.workflow',
      'separator',
      'new.pipelineConfiguration',
      'new.workflowConfiguration',
      'new.server',
      'new.connection',
      'new.metadata',
    ]),
  );
}

export const appCommands = {
  // A browser keeps Ctrl+N for itself, unless the app is installed.
  new: { label: 'New', icon: Plus, keys: ['Alt+N', 'Mod+N'], run: openNewMenu } as Command,
  'new.pipeline': newFlowCommand('pipeline'),
  'new.workflow': newFlowCommand('workflow'),
  save: editorCommand({
    label: 'Save',
    icon: Save,
    keys: ['Mod+S'],
    run: async (editor) => (await ensureNamed(editor)) && editor.autosave.request(),
  }),
  properties: editorCommand({
    label: 'Parameters and properties',
    icon: SlidersHorizontal,
    keys: ['Alt+P'],
    run: editProperties,
  }),
  history: {
    label: 'History',
    icon: History,
    keys: ['Alt+H'],
    applies: () => !!workbench.project?.tabs.active?.path,
    run: () => showHistory(workbench.project!, workbench.project!.tabs.active!.path!),
  } as Command,
  share: editorCommand({
    label: 'Share by link',
    icon: Link,
    kind: 'pipeline',
    run: (editor) => dialogs.open(import('../sharing/ShareDialog.svelte'), { editor }),
  }),
  'tab.close': {
    label: 'Close tab',
    icon: X,
    keys: ['Alt+W'],
    applies: () => !!workbench.project?.tabs.active,
    run: () => workbench.project!.tabs.close(workbench.project!.tabs.active!),
  } as Command,
  palette: { label: 'Search commands and files', icon: Search, keys: ['Mod+K'], run: openPalette } as Command,
  shortcuts: {
    label: 'Keyboard shortcuts',
    icon: Keyboard,
    keys: ['?'],
    run: () => dialogs.open(import('./ShortcutsDialog.svelte'), {}),
  } as Command,
};
