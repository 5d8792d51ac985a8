<script lang="ts">
  import CommandButton from '../commands/CommandButton.svelte';
  import { runCommand } from '../commands/registry';
  import { getCanvas } from './context';

  const { graph } = getCanvas().editor;
</script>

<div class="bar" role="toolbar" aria-label="Zoom">
  <CommandButton id="zoom.out" />
  <button class="button quiet muted" data-tip="Zoom to 100%" onclick={() => runCommand('zoom.reset')}>
    {Math.round(graph.viewport.zoom * 100)}%
  </button>
  <CommandButton id="zoom.in" />
  <CommandButton id="minimap" />
</div>

<style>
  .bar {
    position: absolute;
    bottom: 12px;
    left: 12px;
    display: flex;
    padding: 2px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface-raised);
    box-shadow: var(--shadow-small);
    --control: 28px;
  }

  .button {
    width: 46px;
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
  }
</style>
