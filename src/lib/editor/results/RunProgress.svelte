<!-- How far a long run has come. A workflow shows the pipeline that it is running. -->
<script lang="ts">
  import { advanceProgress, describeTimeLeft, percentOf, type RunProgress } from '$lib/engine/run-progress';
  import type { RunView } from '../run/run-view.svelte';
  import { capitalised } from '../ui/format';

  let { run }: { run: RunView } = $props();

  /** A shorter run would only make it flash. */
  const SHOWN_AFTER_MS = 1000;

  const histories = new WeakMap<RunView, RunProgress | undefined>();

  const pipeline = $derived(pipelineAtWork(run));
  const progress = $derived.by(() => {
    if (!pipeline) return undefined;
    histories.set(pipeline, advanceProgress(histories.get(pipeline), pipeline.copies, Date.now()));
    return histories.get(pipeline);
  });

  function pipelineAtWork(view: RunView | undefined): RunView | undefined {
    if (!view?.isActive || view.status === 'Halting') return undefined;
    if (view.kind === 'pipeline') return view;
    return pipelineAtWork(view.steps.findLast(({ status }) => status === 'Running')?.children.at(-1));
  }
</script>

{#if pipeline && progress && pipeline.elapsed >= SHOWN_AFTER_MS}
  {@const percent = percentOf(progress)}
  {@const timeLeft = progress.secondsLeft === undefined ? '' : describeTimeLeft(progress.secondsLeft)}
  <div
    class="progress row"
    class:paused={pipeline.status === 'Paused'}
    role="progressbar"
    aria-label="Progress of {pipeline.name}"
    aria-valuenow={percent}
    aria-valuetext={timeLeft ? `${percent}%, ${timeLeft}` : `${percent}%`}
  >
    <span class="words muted truncate">
      {pipeline === run ? capitalised(timeLeft) : [pipeline.name, timeLeft].filter(Boolean).join(', ')}
    </span>
    <span class="track"><span class="fill" style:scale="{progress.fraction} 1"></span></span>
    <span class="percent">{percent}%</span>
  </div>
{/if}

<style>
  .progress {
    flex: 0 100 auto;
    gap: 8px;
    min-width: 96px;
    margin-right: 10px;
    font-variant-numeric: tabular-nums;
  }

  .words {
    flex: 0 1000 auto;
    min-width: 0;
  }

  .track {
    flex: 0 1 auto;
    width: 120px;
    min-width: 40px;
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    background: var(--border);
  }

  .fill {
    display: block;
    height: 100%;
    background: var(--accent);
    transform-origin: left;
  }

  .paused .fill {
    background: var(--warning);
  }

  /* A fixed width keeps the bar still while the figure changes. */
  .percent {
    flex: none;
    width: 2.3em;
  }

  @media (forced-colors: active) {
    .fill {
      background: Highlight;
    }
  }
</style>
