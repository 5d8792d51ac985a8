<script lang="ts">
  import App from '$lib/editor/App.svelte';
</script>

<App />
