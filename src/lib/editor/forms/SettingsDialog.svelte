<!-- A dialog for any schema. It gives the new values. -->
<script lang="ts">
  import type { Schema, Settings } from '$lib/model/settings/setting';
  import { sameValue } from '$lib/model/settings/values';
  import { CircleCheck, CircleX } from 'lucide';
  import { untrack, type Snippet } from 'svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { capitalised } from '../ui/format';
  import Icon from '../ui/Icon.svelte';
  import Modal from '../ui/Modal.svelte';
  import { mayDiscard } from './discarding';
  import type { Verdict } from './open-forms';
  import { setScope, type FormScope } from './scope';
  import { widthFor } from './sections';
  import SettingsForm from './SettingsForm.svelte';

  interface Props extends DialogProps<Settings> {
    title: string;
    description?: string;
    scope: FormScope;
    schema: Schema;
    values: Settings;
    /** Says what keeps these values from being taken. */
    check?(values: Settings): string | undefined;
    test?(values: Settings): Promise<Verdict>;
    /** Whatever else a verdict depends on. */
    testedWith?: unknown;
    /** Lets other values follow a change. */
    adjust?(before: Settings, after: Settings): Settings;
    width?: number;
    /** Comes above the advanced settings. */
    more?: Snippet<[Settings]>;
  }
  let {
    title,
    description,
    scope,
    schema,
    values,
    check,
    test,
    testedWith,
    adjust,
    width,
    more,
    close,
  }: Props = $props();

  setScope(untrack(() => scope));
  let draft = $state.raw(untrack(() => values));
  const problem = $derived(check?.(draft));

  let tested = $state.raw<{ values: Settings; testedWith: unknown; verdict?: Verdict }>();
  // A verdict holds only for the values that it was given on.
  const current = $derived(tested?.values === draft && tested.testedWith === testedWith ? tested : undefined);

  async function runTest(): Promise<void> {
    const started = (tested = { values: draft, testedWith });
    const verdict = await test!(started.values);
    if (tested === started) tested = { ...started, verdict };
  }
</script>

<Modal
  {title}
  {description}
  width={width ?? widthFor(schema)}
  action="OK"
  isForm
  blocked={!!problem}
  onsubmit={() => close(draft)}
  oncancel={async () => (await mayDiscard(!sameValue(draft, values))) && close()}
>
  <SettingsForm
    {schema}
    bind:values={() => draft, (changed) => (draft = adjust?.(draft, changed) ?? changed)}
  >
    {@render more?.(draft)}
  </SettingsForm>
  {#if current?.verdict}
    {@const { isGood, title, message } = current.verdict}
    <div
      class="notice {isGood ? 'success' : 'danger'}"
      role="alert"
      {@attach (notice) => notice.scrollIntoView({ block: 'nearest' })}
    >
      <Icon icon={isGood ? CircleCheck : CircleX} size={15} />
      <p><strong>{title}.</strong> {capitalised(message)}</p>
    </div>
  {/if}
  {#snippet footer()}
    {#if test}<button type="button" class="button" onclick={runTest}>Test</button>{/if}
    <p class="help spacer" role="status">{current && !current.verdict ? 'Testing…' : problem}</p>
  {/snippet}
</Modal>

<style>
  .notice {
    scroll-margin: 20px;
  }

  strong {
    font-weight: 600;
  }
</style>
