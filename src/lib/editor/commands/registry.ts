import type { MenuEntry } from '../ui/menu.svelte';
import { appCommands } from './app-commands';
import { arrangeCommands } from './arrange-commands';
import { appliesNow, isEnabled, type Command } from './command';
import { editCommands } from './edit-commands';
import { formatKeys } from './keys';
import { nodeCommands } from './node-commands';
import { projectCommands } from './project-commands';
import { runCommands } from './run-commands';
import { viewCommands } from './view-commands';

/** A function, because commands open menus of other commands, and so their modules import this one. */
export function commandGroups(): Record<string, Record<string, Command>> {
  return {
    File: appCommands,
    Run: runCommands,
    'Selected transform or action': nodeCommands,
    Edit: editCommands,
    Arrange: arrangeCommands,
    View: viewCommands,
    Project: projectCommands,
  };
}

export type CommandId = keyof (typeof appCommands &
  typeof runCommands &
  typeof nodeCommands &
  typeof editCommands &
  typeof arrangeCommands &
  typeof viewCommands &
  typeof projectCommands);

export function allCommands(): Command[] {
  return Object.values(commandGroups()).flatMap(Object.values);
}

export function commandOf(id: CommandId): Command {
  return Object.values(commandGroups()).find((group) => id in group)![id];
}

export function runCommand(id: CommandId, button?: HTMLElement): void {
  if (isEnabled(commandOf(id))) void commandOf(id).run(button);
}

export function shortcutOf({ keys }: Command): string | undefined {
  return keys && formatKeys(keys[0]);
}

export function menuEntries(ids: readonly (CommandId | 'separator')[]): MenuEntry[] {
  return ids.flatMap((id): MenuEntry[] => {
    if (id === 'separator') return [id];
    const command = commandOf(id);
    if (!appliesNow(command)) return [];
    const { label, icon, danger } = command;
    const state = { hint: shortcutOf(command), disabled: !isEnabled(command), checked: command.checked?.() };
    return [{ label, icon, danger, ...state, run: () => runCommand(id) }];
  });
}
