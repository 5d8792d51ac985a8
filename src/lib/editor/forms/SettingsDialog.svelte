<!-- A dialog for any schema. It gives the new values. -->
<script lang="ts">
  import type { Schema, Settings } from '$lib/model/settings/setting';
  import { sameValue } from '$lib/model/settings/values';
  import { untrack } from 'svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import Modal from '../ui/Modal.svelte';
  import { mayDiscard } from './discarding';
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
  }
  let { title, description, scope, schema, values, check, close }: Props = $props();

  setScope(untrack(() => scope));
  let draft = $state.raw(untrack(() => values));
  const problem = $derived(check?.(draft));
</script>

<Modal
  {title}
  {description}
  width={widthFor(schema)}
  action="OK"
  isForm
  blocked={!!problem}
  onsubmit={() => close(draft)}
  oncancel={async () => (await mayDiscard(!sameValue(draft, values))) && close()}
>
  <SettingsForm {schema} bind:values={draft} />
  {#snippet footer()}<p class="help spacer" role="status">{problem}</p>{/snippet}
</Modal>
