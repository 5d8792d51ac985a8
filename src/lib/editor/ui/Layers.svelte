<!-- All that floats over the app. -->
<script lang="ts">
  import { dialogs } from './dialogs.svelte';
  import MenuLayer from './MenuLayer.svelte';
  import ToastLayer from './ToastLayer.svelte';
  import TooltipLayer from './TooltipLayer.svelte';
</script>

{#each dialogs.stack as shown (shown)}
  <shown.component {...shown.props} />
{/each}
<MenuLayer />
<ToastLayer />
<TooltipLayer />
