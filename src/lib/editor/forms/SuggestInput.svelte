<!-- A text box that takes any text, offers a list, and completes ${variables}. -->
<script lang="ts">
  import type { Variables } from '$lib/engine/variables';
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { placeBelow } from '../ui/placement';
  import { nameOfInvisible, variableSuggestions, type Suggestion } from './suggestions';

  interface Props extends Omit<HTMLInputAttributes, 'onchange'> {
    value: string;
    onchange(value: string): void;
    suggest?(): Suggestion[] | Promise<Suggestion[]>;
    variables?: Variables;
    /** The list holds mere examples, so Enter keeps what is typed. */
    isOpenEnded?: boolean;
  }
  let { value, onchange, suggest, variables, isOpenEnded, ...rest }: Props = $props();

  const listId = $props.id();
  const MOST_SHOWN = 200;
  const OPEN_VARIABLE = /\$\{([^}]*)$/;

  let input = $state() as HTMLInputElement;
  let offered = $state.raw<Suggestion[]>([]);
  let active = $state(-1);
  /** Where the `${` being completed starts. */
  let variableAt: number | undefined;

  async function offer(filtered: boolean): Promise<void> {
    const typed = variables && OPEN_VARIABLE.exec(input.value.slice(0, input.selectionStart ?? 0));
    variableAt = typed?.index;
    const all = typed ? variableSuggestions(variables!) : ((await suggest?.()) ?? []);
    const wanted = (typed?.[1] ?? (filtered ? input.value : '')).toLowerCase();
    const matching = all.filter((suggestion) => suggestion.value.toLowerCase().includes(wanted));
    const isComplete = filtered && !typed && matching.some((suggestion) => suggestion.value === input.value);
    offered = document.activeElement !== input || isComplete ? [] : matching.slice(0, MOST_SHOWN);
    active =
      typed || (filtered && !isOpenEnded)
        ? 0
        : offered.findIndex((suggestion) => suggestion.value === input.value);
  }

  function pick(suggestion: Suggestion): void {
    if (variableAt === undefined) input.value = suggestion.value;
    else {
      const caret = input.selectionStart ?? 0;
      const end = caret + Number(input.value[caret] === '}');
      input.setRangeText(`\${${suggestion.value}}`, variableAt, end, 'end');
    }
    offered = [];
    onchange(input.value);
  }

  function onkeydowncapture(event: KeyboardEvent): void {
    const { key, ctrlKey } = event;
    const isOpen = offered.length > 0;
    if (key === ' ' && ctrlKey && variables) document.execCommand('insertText', false, '${');
    else if (key === 'ArrowDown' && !isOpen && suggest) void offer(false);
    else if (!isOpen) return;
    else if (key === 'Escape') offered = [];
    else if (key === 'ArrowDown') active = (active + 1) % offered.length;
    else if (key === 'ArrowUp') active = (active < 1 ? offered.length : active) - 1;
    else if (key === 'Enter' && !ctrlKey && offered[active]) pick(offered[active]);
    else if (key === 'Tab' && variableAt !== undefined && offered[active]) pick(offered[active]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<span class="box">
  <input
    bind:this={input}
    class="input"
    class:has-list={suggest}
    role={suggest ? 'combobox' : undefined}
    aria-expanded={suggest ? offered.length > 0 : undefined}
    aria-autocomplete={suggest || variables ? 'list' : undefined}
    aria-controls={offered.length > 0 ? listId : undefined}
    aria-activedescendant={offered[active] && `${listId}-${active}`}
    spellcheck="false"
    {value}
    {...rest}
    oninput={() => {
      onchange(input.value);
      void offer(true);
    }}
    onclick={() => (offered.length > 0 ? (offered = []) : offer(false))}
    onblur={() => (offered = [])}
    {onkeydowncapture}
  />
  {#if nameOfInvisible(value)}<kbd>{nameOfInvisible(value)}</kbd>{/if}
  {#if offered.length > 0}
    <div
      class="popup"
      id={listId}
      role="listbox"
      tabindex="-1"
      aria-label="Suggestions"
      popover="manual"
      onmousedown={(event) => event.preventDefault()}
      {@attach placeBelow(input, 'start')}
    >
      {#each offered as suggestion, index (index)}
        <!-- svelte-ignore a11y_click_events_have_key_events -->
        <div
          class="option"
          role="option"
          tabindex="-1"
          id="{listId}-{index}"
          aria-label={nameOfInvisible(suggestion.value) ?? suggestion.value}
          aria-selected={index === active}
          onpointermove={() => (active = index)}
          onclick={(event) => {
            event.preventDefault();
            pick(suggestion);
          }}
          {@attach (option) => void (index === active && option.scrollIntoView({ block: 'nearest' }))}
        >
          <span class="truncate spacer">{suggestion.value}</span>
          <span class="truncate help">{suggestion.detail}</span>
        </div>
      {/each}
    </div>
  {/if}
</span>

<style>
  .box {
    position: relative;
    display: block;
    flex: 1;
    min-width: 0;
  }

  kbd {
    position: absolute;
    top: 6px;
    left: 8px;
    pointer-events: none;
  }

  .popup {
    max-width: 520px;
    max-height: 232px;
    padding: 4px;
    overflow: auto;
  }

  .spacer {
    flex: 1 0 auto;
    max-width: 100%;
  }
</style>
