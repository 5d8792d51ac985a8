<script lang="ts">
  import { ChevronsUpDown, Folder, HardDrive } from 'lucide';
  import { menuEntries } from '../commands/registry';
  import { workbench } from '../shell/workbench.svelte';
  import Icon from '../ui/Icon.svelte';
  import { menu } from '../ui/menu.svelte';

  const record = $derived(workbench.project?.record);
  const name = $derived(record?.name ?? 'Choose a project');

  function open(button: HTMLElement): void {
    const projects = workbench.projects.map((other) => ({
      label: other.name,
      icon: other.folder ? HardDrive : Folder,
      hint: other.folder ? 'On disk' : undefined,
      checked: other.id === record?.id,
      run: () => other.id !== record?.id && workbench.switchTo(other),
    }));
    const commands = menuEntries([
      'separator',
      'project.variables',
      'project.environments',
      'project.search',
      'project.fixPaths',
      'project.export',
      'project.rename',
      'project.delete',
      'separator',
      'project.new',
      'project.folder',
      'project.import',
      'project.importFolder',
      'project.sample',
    ]);
    void menu.open(button, [...projects, ...commands]);
  }
</script>

<button
  class="button quiet"
  aria-label="Project: {name}"
  aria-haspopup="menu"
  onclick={(event) => open(event.currentTarget)}
>
  <span class="truncate">{name}</span>
  {#if record?.environment}<kbd class="truncate" title="Environment">{record.environment}</kbd>{/if}
  <Icon icon={ChevronsUpDown} size={13} class="muted" />
</button>

<style>
  button {
    flex: 0 1 auto;
    min-width: 0;
    font-weight: 600;
  }
</style>
