<script lang="ts">
  import { CircleCheck, CircleDashed, CirclePause, CircleStop, CircleX, LoaderCircle } from 'lucide';
  import type { Status } from '../run/run-view.svelte';
  import Icon from '../ui/Icon.svelte';
  import { turnTogether } from './spinners';

  let { status }: { status: Status } = $props();

  const ICONS = {
    Waiting: CircleDashed,
    Preparing: LoaderCircle,
    Running: LoaderCircle,
    Halting: LoaderCircle,
    Paused: CirclePause,
    Finished: CircleCheck,
    Stopped: CircleStop,
    Failed: CircleX,
  };

  const spins = $derived(ICONS[status] === LoaderCircle);
</script>

<span class={status} role="img" aria-label={status} {@attach spins && turnTogether}>
  <Icon icon={ICONS[status]} size={15} class={spins ? 'spinning' : undefined} />
</span>

<style>
  span {
    display: flex;
    color: var(--text-muted);
    --icon-stroke: 2.3;
  }

  span :global(.spinning) {
    animation-play-state: paused;
  }

  .Running,
  .Preparing {
    color: var(--accent);
  }

  .Paused {
    color: var(--warning);
  }

  .Finished {
    color: var(--success);
  }

  .Failed {
    color: var(--danger);
  }
</style>
