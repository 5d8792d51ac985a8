<script lang="ts">
  import { Info } from 'lucide';
  import Icon from '../ui/Icon.svelte';

  let { caveats }: { caveats: readonly string[] } = $props();
</script>

{#if caveats.length > 0}
  <div class="notice" role="note" aria-label="Differences from Hop">
    <Icon icon={Info} size={15} />
    <div>
      <p class="label">The result may differ from Apache Hop's</p>
      {#each caveats as caveat (caveat)}<p class="help">{caveat}</p>{/each}
    </div>
  </div>
{/if}
