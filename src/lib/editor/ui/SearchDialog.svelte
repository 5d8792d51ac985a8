<!-- A list to type into and pick from: the transform search, the command palette and file pickers. -->
<script lang="ts">
  import { Dialog } from 'bits-ui';
  import { Search } from 'lucide';
  import type { DialogProps } from './dialogs.svelte';
  import Icon from './Icon.svelte';
  import IconTile from './IconTile.svelte';
  import { clamp } from './placement';
  import { search, type SearchItem } from './search';

  interface Props extends DialogProps<SearchItem> {
    title: string;
    placeholder: string;
    items: readonly SearchItem[];
    /** A point of the window to open beside. */
    near?: { x: number; y: number };
  }
  let { title, placeholder, items, near, close }: Props = $props();

  const id = $props.id();
  const HEIGHT = 400;
  const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };

  let query = $state('');
  let active = $state(0);
  const found = $derived(search(items, query));
  const width = $derived(near ? 340 : 560);
  const left = $derived(clamp(near ? near.x + 12 : (innerWidth - width) / 2, 8, innerWidth - width - 8));
  const top = $derived(clamp(near ? near.y - 20 : 96, 8, innerHeight - HEIGHT - 8));

  // A double click on the canvas opens it, and should leave it open.
  function pressOutside(event: MouseEvent): void {
    event.preventDefault();
    if (event.detail < 2) close();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && found[active]) close(found[active]);
    else if (event.key in STEPS) {
      active = clamp(active + STEPS[event.key], 0, found.length - 1);
      document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
    } else return;
    event.preventDefault();
  }
</script>

<Dialog.Root open onOpenChange={() => close()}>
  <Dialog.Portal>
    <Dialog.Overlay class="search-scrim" onmousedown={pressOutside} />
    <Dialog.Content
      class="search popup"
      style="left: {left}px; top: {top}px; width: {width}px; max-height: {HEIGHT}px"
      aria-label={title}
      interactOutsideBehavior="ignore"
      preventScroll={false}
    >
      <div class="query row">
        <Icon icon={Search} class="muted" />
        <input
          role="combobox"
          aria-label={title}
          aria-expanded={found.length > 0}
          aria-controls={id}
          aria-activedescendant={found[active] && `${id}-${active}`}
          spellcheck="false"
          {placeholder}
          bind:value={query}
          oninput={() => (active = 0)}
          {onkeydown}
          {@attach (input) => input.focus()}
        />
      </div>
      {#key query}
        <div class="list" role="listbox" {id} aria-label={title} hidden={found.length === 0}>
          {#each found as item, index (item)}
            {#if !query && item.group !== found[index - 1]?.group}
              <div class="heading" aria-hidden="true">{item.group}</div>
            {/if}
            <!-- svelte-ignore a11y_click_events_have_key_events -->
            <div
              class="option"
              role="option"
              tabindex="-1"
              id="{id}-{index}"
              aria-label={item.label}
              aria-selected={index === active}
              onpointermove={() => (active = index)}
              onclick={() => close(item)}
            >
              {#if item.icon && item.hue !== undefined}
                <IconTile icon={item.icon} hue={item.hue} size={24} />
              {:else if item.icon}
                <Icon icon={item.icon} class="muted" />
              {/if}
              <span class="truncate spacer">{item.label}</span>
              {#if item.note}<span class="note help">{item.note}</span>{/if}
              {#if item.hint}<kbd>{item.hint}</kbd>{:else if query}<span class="help">{item.group}</span>{/if}
            </div>
          {/each}
        </div>
      {/key}
      {#if found.length === 0}
        <p class="nothing muted" role="status">
          {query ? `Nothing matches “${query}”.` : 'Nothing to choose from.'}
        </p>
      {:else if found[active]?.help}
        <p class="about help">{found[active].help}</p>
      {/if}
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>

<style>
  :global(.search-scrim) {
    position: fixed;
    inset: 0;
    z-index: var(--layer-dialog);
  }

  :global(.search) {
    position: fixed;
    z-index: var(--layer-dialog);
    display: flex;
    flex-direction: column;
    max-width: calc(100vw - 16px);
  }

  .query {
    padding: 0 12px;
    border-bottom: 1px solid var(--border);
  }

  input {
    flex: 1;
    height: 40px;
    border: 0;
    outline: none;
    background: none;
  }

  input::placeholder {
    color: var(--text-muted);
  }

  .list {
    padding: 4px;
    overflow: auto;
    scroll-padding: 28px 0 4px;
  }

  .heading {
    padding: 8px 8px 4px;
  }

  .option {
    min-height: 32px;
  }

  .nothing {
    padding: 20px;
    text-align: center;
  }

  .about {
    flex: none;
    min-height: 52px;
    padding: 8px 12px;
    border-top: 1px solid var(--border);
  }

  .note {
    flex: none;
    padding: 0 7px;
    border: 1px solid var(--border);
    border-radius: 9px;
  }
</style>
