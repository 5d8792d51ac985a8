<script lang="ts">
  let { negated, onchange }: { negated: boolean; onchange(negated: boolean): void } = $props();
</script>

<button
  type="button"
  class="button"
  aria-pressed={negated}
  data-tip="Negate"
  onclick={() => onchange(!negated)}
>
  not
</button>

<style>
  button {
    padding: 0 8px;
    border-style: dashed;
    background: none;
    box-shadow: none;
    color: var(--text-muted);
    font-weight: 400;
  }

  button.button[aria-pressed='true'] {
    border: 1px solid var(--danger);
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
