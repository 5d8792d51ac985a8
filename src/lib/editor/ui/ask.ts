// The questions that any screen may put.
import type { GuessQuestion } from '$lib/engine/plugin/file-guesser';
import { dialogs } from './dialogs.svelte';
import type { SearchItem } from './search';
import SearchDialog from './SearchDialog.svelte';

export interface Confirmation {
  readonly title: string;
  readonly message: string;
  readonly action: string;
  readonly cancel?: string;
  readonly danger?: boolean;
}

export interface TextQuestion {
  readonly title: string;
  readonly label: string;
  readonly action: string;
  readonly value?: string;
  readonly help?: string;
  /** Says what is wrong with an answer. */
  check?(value: string): string | undefined;
}

export async function askToConfirm(question: Confirmation): Promise<boolean> {
  return (await dialogs.open(import('./ConfirmDialog.svelte'), { question })) ?? false;
}

export function askForText(question: TextQuestion): Promise<string | undefined> {
  return dialogs.open(import('./TextDialog.svelte'), { question });
}

export function askToChoose(question: GuessQuestion): Promise<string | undefined> {
  return dialogs.open(import('./ChoiceDialog.svelte'), { question });
}

export interface SearchQuestion<T> {
  readonly title: string;
  readonly placeholder: string;
  readonly items: readonly T[];
  readonly near?: { x: number; y: number };
}

export async function askToPick<T extends SearchItem>(question: SearchQuestion<T>): Promise<T | undefined> {
  // Not loaded on first use: people start typing at once.
  return (await dialogs.open(Promise.resolve({ default: SearchDialog }), question)) as T | undefined;
}
