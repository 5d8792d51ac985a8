<script lang="ts">
  import { SAMPLES } from '$lib/storage/samples';
  import { Play } from 'lucide';
  import { commandOf, runCommand, type CommandId } from '../commands/registry';
  import { runSample } from '../project/actions';
  import Icon from '../ui/Icon.svelte';
  import IconTile from '../ui/IconTile.svelte';
  import Logo from './Logo.svelte';

  const STARTS: readonly { id: CommandId; hue: number; about: string }[] = [
    { id: 'new.pipeline', hue: 217, about: 'Read, reshape and write rows.' },
    { id: 'new.workflow', hue: 268, about: 'Run pipelines in order, and handle failure.' },
    { id: 'project.import', hue: 160, about: 'Open an Apache Hop project as it is.' },
  ];

  const [sample, ...others] = SAMPLES;

  let isOpening = $state(false);

  function open(sample: (typeof SAMPLES)[number]): Promise<void> {
    isOpening = true;
    return runSample(sample).finally(() => (isOpening = false));
  }
</script>

<div class="welcome">
  <div class="column stack">
    <div class="pitch">
      <Logo size={44} />
      <h1>Draw a data pipeline, and run it right here</h1>
      <p class="muted">Sluice opens, saves and runs Apache Hop's files. Your data stays in this browser.</p>
    </div>
    <section class="card sample">
      <div>
        <p class="heading">Sample project</p>
        <h2>{sample.name}</h2>
        <p class="muted">{sample.description}</p>
      </div>
      <button class="button primary" disabled={isOpening} onclick={() => open(sample)}>
        <Icon icon={Play} size={15} />Run the sample
      </button>
    </section>
    <div class="starts">
      {#each STARTS as { id, hue, about } (id)}
        {@const { icon, label } = commandOf(id)}
        <button class="card" aria-label={label} onclick={() => runCommand(id)}>
          <IconTile {icon} {hue} size={32} />
          <span class="label">{label}</span>
          <span class="help">{about}</span>
        </button>
      {/each}
    </div>
    <div class="more" role="group" aria-label="More samples">
      <span class="help">More samples:</span>
      {#each others as other (other.folder)}
        <button
          class="button small"
          data-tip={other.description}
          disabled={isOpening}
          onclick={() => open(other)}
        >
          {other.name}
        </button>
      {/each}
    </div>
  </div>
</div>

<style>
  .welcome {
    display: grid;
    flex: 1;
    padding: 24px 24px 64px;
    overflow: auto;
    background: radial-gradient(var(--canvas-dots) 0.7px, transparent 1px) 0 0 / 16px 16px var(--canvas);
  }

  .column {
    width: min(660px, 100%);
    margin: auto;
  }

  .pitch {
    margin-bottom: 16px;
    font-size: 14px;
    text-align: center;
  }

  h1 {
    margin: 10px 0 6px;
    font-size: 24px;
    font-weight: 650;
    letter-spacing: -0.02em;
  }

  h2 {
    margin: 2px 0;
    font-size: var(--text-large);
    font-weight: 600;
  }

  .card {
    display: flex;
    padding: 16px;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface);
    box-shadow: var(--shadow-small);
    text-align: left;
  }

  .sample {
    align-items: center;
    justify-content: space-between;
    gap: 16px;
    --control: 34px;
  }

  .starts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(170px, 1fr));
    gap: 14px;
  }

  .more {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 6px;
  }

  button.card {
    flex-direction: column;
    gap: 2px;
  }

  button.card:hover {
    border-color: var(--accent);
  }

  .label {
    margin-top: 10px;
  }
</style>
