<script lang="ts">
  import { deleteEntry } from '../project/file-actions';
  import type { OpenProject } from '../project/open-project.svelte';
  import type { DialogProps } from '../ui/dialogs.svelte';
  import { capitalised } from '../ui/format';
  import { editMetadata, kindOf } from './editing';
  import ManagedList from './ManagedList.svelte';
  import { metadataAt, metadataPath } from './paths';

  /** It gives the name of the one last made or changed. */
  let { project, type, close }: DialogProps<string> & { project: OpenProject; type: string } = $props();

  const kind = $derived(kindOf(type)!);
  const names = $derived(
    project.entries
      .flatMap(({ path }) => metadataAt(project, path) ?? [])
      .flatMap((object) => (object.type === type ? object.name : [])),
  );
  let latest: string | undefined;
</script>

<ManagedList
  title="{capitalised(kind.noun)}s"
  description={kind.help}
  icon={kind.icon}
  {names}
  onedit={async (name) => (latest = (await editMetadata(project, type, name)) ?? latest)}
  ondelete={(name) => deleteEntry(project, metadataPath(project, type, name))}
  onclose={() => close(latest)}
/>
