<!-- One tooltip for every element with `data-tip`, so that a canvas of hundreds of nodes pays nothing for them. -->
<script lang="ts">
  import { placeBelow } from './placement';

  const DELAY_MS = 450;

  let target = $state<HTMLElement>();
  let timer: ReturnType<typeof setTimeout>;

  function hide(): void {
    clearTimeout(timer);
    target = undefined;
  }

  function consider(element: EventTarget | null): void {
    const next = element instanceof Element ? element.closest<HTMLElement>('[data-tip]') : null;
    if (next === target) return;
    const delay = target ? 0 : DELAY_MS;
    hide();
    if (next) timer = setTimeout(() => (target = next.isConnected ? next : undefined), delay);
  }
</script>

<svelte:document
  onpointerover={(event) => event.buttons === 0 && consider(event.target)}
  onkeyup={(event) => event.key === 'Tab' && consider(event.target)}
  onpointerdowncapture={hide}
  onkeydowncapture={hide}
  onwheelcapture={hide}
/>

{#if target}
  <div class="tooltip" role="tooltip" popover="manual" {@attach placeBelow(target, 'centre')}>
    {target.dataset.tip}
    {#if target.dataset.tipKeys}<span>{target.dataset.tipKeys}</span>{/if}
  </div>
{/if}

<style>
  .tooltip {
    width: max-content;
    max-width: 340px;
    padding: 4px 8px;
    border: 0;
    border-radius: var(--radius);
    background: var(--text);
    color: var(--surface);
    font-size: var(--text-small);
    overflow-wrap: anywhere;
    white-space: pre-line;
    pointer-events: none;
  }

  span {
    margin-left: 6px;
    opacity: 0.7;
  }
</style>
