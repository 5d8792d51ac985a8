<script lang="ts">
  import type { Conversion, Remark } from '$lib/formats/kettle/convert';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import { countOf } from '../../ui/format';
  import Modal from '../../ui/Modal.svelte';
  import { download } from '../../ui/transfer';

  let { conversion, lacks, close }: { conversion: Conversion; lacks: readonly Remark[] } & DialogProps =
    $props();

  const summary = $derived.by(() => {
    const { flows, metadata, variables } = conversion;
    const pipelines = flows.filter(({ path }) => path.endsWith('.hpl')).length;
    const counts = {
      pipeline: pipelines,
      workflow: flows.length - pipelines,
      connection: metadata.rdbms.length,
      'partition schema': metadata.partition.length,
      variable: variables.size,
    };
    const parts = Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? countOf(count, noun) : []));
    return `Added ${new Intl.ListFormat('en-GB').format(parts) || 'nothing'}. The Kettle files are unchanged.`;
  });

  const sections = $derived(
    [
      { title: 'Did not carry over', remarks: conversion.remarks },
      { title: 'Converted, but cannot run in Sluice', remarks: lacks },
    ].filter(({ remarks }) => remarks.length > 0),
  );

  function save(): void {
    const lines = sections.flatMap(({ title, remarks }) => [
      '',
      title,
      ...remarks.map(
        ({ file, place, message }) => `  ${[file, place].filter(Boolean).join(', ')}: ${message}`,
      ),
    ]);
    download(new Blob([[summary, ...lines, ''].join('\n')]), 'kettle-report.txt');
  }
</script>

<Modal
  title="Converted from Kettle"
  description={summary}
  width={sections.length > 0 ? 920 : 520}
  oncancel={close}
  onsubmit={() => close()}
>
  {#each sections as { title, remarks } (title)}
    <section class="labelled" aria-label={title}>
      <h3 class="heading">{title}</h3>
      <div class="framed">
        <table class="table">
          <tbody>
            {#each remarks as remark, index (remark)}
              <tr>
                <td class="label">{remarks[index - 1]?.file === remark.file ? '' : remark.file}</td>
                <td class="muted">{remark.place ?? 'The file'}</td>
                <td class="message">{remark.message}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    </section>
  {:else}
    <p class="notice success">Everything carried over.</p>
  {/each}
  {#snippet footer()}
    {#if sections.length > 0}<button type="button" class="button" onclick={save}>
        Download the report
      </button>{/if}
    <button class="button primary">Close</button>
  {/snippet}
</Modal>

<style>
  section {
    flex: none;
  }

  table {
    table-layout: fixed;
  }

  .table td {
    padding-block: 5px;
    vertical-align: top;
    white-space: normal;
    overflow-wrap: anywhere;
  }

  .message {
    width: 44%;
  }
</style>
