import type { FlowKind, FlowNode } from '$lib/model/flow/flow';
import type { IconNode } from 'lucide';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { workbench } from '../shell/workbench.svelte';

/** Something the user can do. Buttons, menus, shortcuts and the palette all come from these. */
export interface Command {
  readonly label: string;
  readonly icon: IconNode;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one shown. */
  readonly keys?: readonly string[];
  /** Its keys work only on the canvas. With `native` they are only shown, as the browser turns them into events. */
  readonly keyScope?: 'canvas' | 'native';
  readonly danger?: boolean;
  /** Whether it makes sense here at all. Otherwise it is left out of menus and toolbars. */
  applies?(): boolean;
  enabled?(): boolean;
  checked?(): boolean;
  /** `button` is the one that was pressed, for a menu to open under. */
  run(button?: HTMLElement): unknown;
}

interface Acting<Arguments extends unknown[]> extends Omit<
  Command,
  'applies' | 'enabled' | 'checked' | 'run'
> {
  /** Only for this kind of flow. */
  readonly kind?: FlowKind;
  applies?(...subject: Arguments): boolean;
  enabled?(...subject: Arguments): boolean;
  checked?(...subject: Arguments): boolean;
  run(...subject: [...Arguments, button?: HTMLElement]): unknown;
}

function actingOn<Arguments extends unknown[]>(
  subjectOf: () => Arguments | undefined,
  { kind, applies, enabled, checked, run, ...info }: Acting<Arguments>,
): Command {
  return {
    ...info,
    applies: () => {
      const subject = subjectOf();
      return !!subject && (!kind || workbench.editor?.flow.kind === kind) && (applies?.(...subject) ?? true);
    },
    enabled: () => enabled?.(...subjectOf()!) ?? true,
    checked: checked && (() => checked(...subjectOf()!)),
    run: (button) => run(...subjectOf()!, button),
  };
}

/** A command for the pipeline or workflow on the screen. */
export function editorCommand(command: Acting<[editor: FlowEditor]>): Command {
  return actingOn<[FlowEditor]>(() => workbench.editor && [workbench.editor], command);
}

/** A command for the one transform or action that is selected. */
export function nodeCommand(command: Acting<[editor: FlowEditor, node: FlowNode]>): Command {
  const subject = (): [FlowEditor, FlowNode] | undefined =>
    workbench.editor?.selectedNode && [workbench.editor, workbench.editor.selectedNode];
  return actingOn(subject, { keyScope: 'canvas', ...command });
}

export function appliesNow(command: Command): boolean {
  return command.applies?.() ?? true;
}

export function isEnabled(command: Command): boolean {
  return appliesNow(command) && (command.enabled?.() ?? true);
}
