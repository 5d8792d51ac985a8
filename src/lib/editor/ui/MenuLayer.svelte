<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { Check } from 'lucide';
  import Icon from './Icon.svelte';
  import { menu, type Anchor } from './menu.svelte';

  /** A menu beside its anchor can slide up, and so has the window's whole height. */
  const MOST_BELOW = 12;

  let content = $state<HTMLElement | null>(null);

  function measurable(anchor: Anchor): { getBoundingClientRect(): DOMRect } {
    return anchor instanceof HTMLElement
      ? anchor
      : { getBoundingClientRect: () => new DOMRect(anchor.x, anchor.y) };
  }

  function focusFirstItem(event: Event): void {
    event.preventDefault();
    content?.querySelector<HTMLElement>('.option:not([data-disabled])')?.focus({ preventScroll: true });
  }
</script>

{#each menu.current ? [menu.current] : [] as shown (shown)}
  <DropdownMenu.Root open onOpenChange={() => shown.closed(undefined)}>
    <DropdownMenu.Portal>
      <DropdownMenu.Content
        bind:ref={content}
        class="menu popup"
        aria-label={shown.title ?? 'Menu'}
        customAnchor={measurable(shown.anchor)}
        side={shown.anchor instanceof HTMLElement && shown.entries.length <= MOST_BELOW ? 'bottom' : 'right'}
        align="start"
        sideOffset={4}
        collisionPadding={8}
        preventScroll={false}
        loop
        onOpenAutoFocus={focusFirstItem}
        onCloseAutoFocus={(event) => event.preventDefault()}
        oncontextmenu={(event) => event.preventDefault()}
      >
        {#if shown.title}<div class="title help truncate" aria-hidden="true">{shown.title}</div>{/if}
        {#each shown.entries as entry, index (index)}
          {#if entry === 'separator'}
            <DropdownMenu.Separator class="menu-separator" />
          {:else}
            <DropdownMenu.Item disabled={entry.disabled} onSelect={() => shown.closed(entry)}>
              {#snippet child({ props })}
                <div
                  {...props}
                  class="option"
                  class:danger={entry.danger}
                  role={entry.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                  aria-checked={entry.checked}
                >
                  <span class="icon">
                    {#if entry.icon}<Icon icon={entry.icon} size={15} />{/if}
                  </span>
                  <span class="truncate spacer">{entry.label}</span>
                  {#if entry.hint}<span class="hint help truncate" aria-hidden="true">{entry.hint}</span>{/if}
                  {#if entry.checked}<Icon icon={Check} size={15} />{/if}
                </div>
              {/snippet}
            </DropdownMenu.Item>
          {/if}
        {/each}
      </DropdownMenu.Content>
    </DropdownMenu.Portal>
  </DropdownMenu.Root>
{/each}

<style>
  :global(.menu) {
    z-index: var(--layer-menu);
    min-width: 200px;
    max-width: 380px;
    max-height: var(--bits-dropdown-menu-content-available-height);
    padding: 4px;
    overflow: auto;
  }

  :global(.menu-separator) {
    height: 1px;
    margin: 4px -4px;
    background: var(--border);
  }

  .title {
    padding: 5px 8px;
  }

  .icon {
    display: flex;
    min-width: 15px;
    color: var(--text-muted);
  }

  .hint {
    padding-left: 16px;
  }

  .danger,
  .danger .icon {
    color: var(--danger);
  }
</style>
