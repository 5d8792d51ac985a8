<script lang="ts">
  import { TriangleAlert } from 'lucide';
  import { PROBLEMS_TAB } from '../run/run-panel.svelte';
  import { countOf } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import { getCanvas } from './context';

  const { editor } = getCanvas();
</script>

{#if editor.found?.length}
  <button class="button small" onclick={() => editor.results.showTab(PROBLEMS_TAB)}>
    <Icon icon={TriangleAlert} size={14} />{countOf(editor.found.length, 'problem')}
  </button>
{/if}

<style>
  button {
    position: absolute;
    bottom: 15px;
    left: 164px;
    color: var(--warning);
  }
</style>
