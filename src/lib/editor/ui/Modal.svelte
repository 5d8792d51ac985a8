<script lang="ts">
  import { Dialog } from 'bits-ui';
  import { X } from 'lucide';
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    title: string;
    description?: string;
    width?: number;
    /** For content that fills the dialog and scrolls by itself. */
    height?: number;
    /** The label of the button that submits. With it comes Cancel. */
    action?: string;
    blocked?: boolean;
    /** The keyboard starts at its first control, and not at the button that submits. */
    isForm?: boolean;
    oncancel(): void;
    onsubmit?(): void;
    icon?: Snippet;
    /** Stays in view under the content, which scrolls. */
    below?: Snippet;
    /** Comes before the buttons that `action` gives. */
    footer?: Snippet;
    children: Snippet;
  }
  let { title, description, width = 560, height, action, blocked, isForm, ...rest }: Props = $props();

  let form = $state<HTMLFormElement>();
  let scrolled = $state(false);

  function submit(event: Event): void {
    event.preventDefault();
    if (!blocked) rest.onsubmit?.();
  }

  function focusFirst(event: Event): void {
    event.preventDefault();
    const first =
      form?.querySelector<HTMLElement>('[data-autofocus]') ??
      (isForm
        ? form?.querySelector<HTMLElement>('.body :is(input, select, textarea, button):enabled')
        : null) ??
      form?.querySelector<HTMLElement>('footer .primary:enabled') ??
      form?.parentElement;
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  }

  function cancelOnEscape(event: Event): void {
    event.preventDefault();
    rest.oncancel();
  }
</script>

<Dialog.Root open>
  <Dialog.Portal>
    <Dialog.Overlay class="modal-scrim" />
    <Dialog.Content
      class="modal popup"
      style="width: {width}px; height: {height ? `${height}px` : 'fit-content'}"
      interactOutsideBehavior="ignore"
      preventScroll={false}
      onEscapeKeydown={cancelOnEscape}
      onOpenAutoFocus={focusFirst}
      onkeydown={(event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && submit(event)}
    >
      <form bind:this={form} onsubmit={submit} novalidate autocomplete="off">
        <header role="none">
          {@render rest.icon?.()}
          <div class="titles">
            <Dialog.Title class="modal-title truncate">{title}</Dialog.Title>
            {#if description}<Dialog.Description class="help">{description}</Dialog.Description>{/if}
          </div>
          <button type="button" class="icon-button" aria-label="Dismiss" onclick={() => rest.oncancel()}>
            <Icon icon={X} />
          </button>
        </header>
        <div
          class="body stack"
          class:filled={height}
          class:scrolled
          onscroll={(event) => (scrolled = event.currentTarget.scrollTop > 0)}
        >
          {@render rest.children()}
        </div>
        {@render rest.below?.()}
        {#if rest.footer || action}
          <footer role="none">
            {@render rest.footer?.()}
            {#if action}
              <button type="button" class="button" onclick={() => rest.oncancel()}>Cancel</button>
              <button class="button primary" disabled={blocked}>{action}</button>
            {/if}
          </footer>
        {/if}
      </form>
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  :global(.modal-scrim) {
    position: fixed;
    inset: 0;
    z-index: var(--layer-dialog);
    background: var(--scrim);
    animation: appear 90ms;
  }

  :global(.modal.popup) {
    position: fixed;
    /* Hung from the top, so that its controls stay put as it grows, until it needs the room above. */
    inset: 96px 0 auto;
    translate: 0 min(0px, 100dvh - 120px - 100%);
    outline: none;
    z-index: var(--layer-dialog);
    display: flex;
    max-width: calc(100vw - 32px);
    max-height: calc(100dvh - 48px);
    margin: 0 auto;
    border-radius: var(--radius-large);
    background: var(--surface);
  }

  :global(.modal-title) {
    font-size: var(--text-large);
    font-weight: 600;
  }

  form {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  header {
    display: flex;
    align-items: center;
    gap: 12px;
    padding: 14px 12px 12px 20px;
  }

  header:has(+ .scrolled) {
    box-shadow: 0 1px var(--border);
  }

  header button {
    align-self: flex-start;
  }

  .titles {
    flex: 1;
    min-width: 0;
  }

  .body {
    flex: 1 1 auto;
    min-height: 0;
    padding: 4px 20px 20px;
    overflow: auto;
  }

  .body:not(.filled) > :global(*) {
    flex: none;
  }

  footer {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: 8px;
    padding: 12px 20px;
    border-top: 1px solid var(--border);
  }

  footer > :global(.button) {
    min-width: 72px;
  }
</style>
