<script lang="ts">
  import { CircleAlert, Info, LoaderCircle, X } from 'lucide';
  import Icon from './Icon.svelte';
  import IconButton from './IconButton.svelte';
  import { toasts } from './toasts.svelte';

  const ICONS = { info: Info, error: CircleAlert, busy: LoaderCircle };
</script>

<div class="toasts" aria-live="polite">
  {#each toasts.shown as toast (toast)}
    <div class="toast popup row {toast.kind}" role={toast.kind === 'error' ? 'alert' : 'status'}>
      <Icon icon={ICONS[toast.kind]} class={toast.kind === 'busy' ? 'spinning' : undefined} />
      <span>{toast.message}</span>
      <IconButton icon={X} label="Dismiss" small onclick={() => toasts.dismiss(toast)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: fixed;
    inset: auto 0 20px;
    z-index: var(--layer-toast);
    display: grid;
    justify-items: center;
    gap: 8px;
    pointer-events: none;
  }

  .toast {
    max-width: min(620px, 90vw);
    padding: 8px 8px 8px 12px;
    overflow-wrap: anywhere;
    pointer-events: auto;
  }

  .toast > :global(svg) {
    color: var(--accent);
  }

  .error > :global(svg) {
    color: var(--danger);
  }
</style>
