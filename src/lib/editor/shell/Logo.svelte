<script lang="ts">
  import { asset } from '$app/paths';

  let { size }: { size: number } = $props();
</script>

<img src={asset('/icon.svg')} width={size} height={size} alt="Sluice" />
