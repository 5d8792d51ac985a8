<script lang="ts">
  import type { JsonObject } from '$lib/model/json-document';
  import type { Settings } from '$lib/model/settings/setting';
  import { TriangleAlert } from 'lucide';
  import { untrack } from 'svelte';
  import SettingsDialog from '../../forms/SettingsDialog.svelte';
  import { nameProblem } from '../../metadata/editing';
  import { metadataPath } from '../../metadata/paths';
  import type { OpenProject } from '../../project/open-project.svelte';
  import type { DialogProps } from '../../ui/dialogs.svelte';
  import Icon from '../../ui/Icon.svelte';
  import { CONNECTION_TYPE, type Way } from '../project-databases.svelte';
  import { standingWith, type Standing } from '../reaching/standing';
  import WayPicker from '../ways/WayPicker.svelte';
  import {
    connectionSchema,
    connectionValues,
    isSupported,
    storedConnection,
    withUsualAddress,
  } from './connection-form';
  import { testConnection } from './editing';

  interface Props extends DialogProps<{ name: string; stored: JsonObject; way: Way | undefined }> {
    project: OpenProject;
    name: string;
    stored: JsonObject | undefined;
  }
  const props: Props = $props();

  const { project, name, stored, close } = untrack(() => props);
  const scope = project.formScope;
  let way = $state.raw(project.databases.ways.get(name));

  function standingFor(values: Settings): Standing {
    return standingWith(scope, values.name as string, storedConnection(stored, values), way);
  }

  function check(values: Settings): string | undefined {
    const typed = values.name as string;
    if (stored && typed === name) return undefined;
    return nameProblem(typed) ?? project.newPathProblem(metadataPath(project, CONNECTION_TYPE, typed));
  }

  function finish(values?: Settings): void {
    const standing = values && standingFor(values);
    close(standing && { name: standing.name, stored: standing.stored!, way });
  }
</script>

<SettingsDialog
  title={stored ? `Database connection: ${name}` : 'New database connection'}
  {scope}
  schema={connectionSchema(stored)}
  values={connectionValues(name, stored)}
  width={640}
  {check}
  adjust={withUsualAddress}
  test={(values) => testConnection(scope, standingFor(values))}
  testedWith={way}
  close={finish}
>
  {#snippet more(values)}
    {#if !isSupported(values.type as string)}
      <p class="notice warning">
        <Icon icon={TriangleAlert} size={15} />
        Sluice cannot connect to this type. Its settings are kept for Apache Hop, and a stand-in can take its place.
      </p>
    {/if}
    {#if standingFor(values).kind !== 'embedded'}<WayPicker {project} bind:way />{/if}
  {/snippet}
</SettingsDialog>
