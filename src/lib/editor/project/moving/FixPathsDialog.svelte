<script lang="ts">
  import { untrack } from 'svelte';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import { countOf } from '../../ui/format';
  import Modal from '../../ui/Modal.svelte';
  import { fixedPath, type StrayPath } from './proposals';

  let {
    strays,
    present,
    close,
  }: { strays: readonly StrayPath[]; present: ReadonlySet<string> } & DialogProps<Map<string, string>> =
    $props();

  const targets = $state(untrack(() => strays.map(({ proposed }) => proposed ?? null)));
  const chosen = $derived(
    new Map(
      strays.flatMap(({ written }, index) =>
        targets[index] === null ? [] : [[written, targets[index]] as const],
      ),
    ),
  );

  function placesOf({ uses }: StrayPath): string {
    const places = [
      ...new Set(uses.map(({ where, variable }) => (variable ? `${where} › ${variable}` : where))),
    ];
    return places.length > 2 ? `${places[0]} and ${places.length - 1} more` : places.join(', ');
  }
</script>

<Modal
  title="Paths from another machine"
  description="These lie outside the project. Paths inside it work wherever it is unpacked."
  width={920}
  action="Fix {countOf(chosen.size, 'path')}"
  blocked={chosen.size === 0}
  oncancel={close}
  onsubmit={() => close(chosen)}
>
  <div class="framed">
    <table class="table">
      <thead><tr><th>Path</th><th>Change to</th></tr></thead>
      <tbody>
        {#each strays as stray, index (stray.written)}
          <tr>
            <td>
              {stray.written}
              <div class="help">{placesOf(stray)}</div>
            </td>
            <td>
              {#if stray.candidates.length > 0}
                <select class="input" aria-label="Change {stray.written} to" bind:value={targets[index]}>
                  <option value={null}>
                    {stray.proposed === undefined
                      ? `Choose one of ${stray.candidates.length}…`
                      : 'Leave as it is'}
                  </option>
                  {#each stray.candidates as candidate (candidate)}
                    <option value={candidate}>{fixedPath(stray.written, candidate)}</option>
                  {/each}
                </select>
                {#if targets[index] && !present.has(targets[index])}<div class="help">
                    Not in the project yet.
                  </div>{/if}
              {:else}
                <span class="muted">Nothing in the project has this name.</span>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</Modal>

<style>
  table {
    table-layout: fixed;
  }

  .table td {
    padding-block: 6px;
    white-space: normal;
    overflow-wrap: anywhere;
  }
</style>
