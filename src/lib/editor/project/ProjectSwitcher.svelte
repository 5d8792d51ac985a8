<script lang="ts">
  import { ChevronsUpDown, Folder } from 'lucide';
  import { menuEntries } from '../commands/registry';
  import { workbench } from '../shell/workbench.svelte';
  import Icon from '../ui/Icon.svelte';
  import { menu } from '../ui/menu.svelte';

  function open(button: HTMLElement): void {
    const projects = workbench.projects.map((record) => ({
      label: record.name,
      icon: Folder,
      checked: record.id === workbench.project?.id,
      run: () => record.id !== workbench.project?.id && workbench.switchTo(record),
    }));
    const others = menuEntries(['project.new', 'project.sample', 'project.import', 'project.export']);
    void menu.open(button, [...projects, 'separator', ...others]);
  }
</script>

<button
  class="button quiet"
  aria-label="Project: {workbench.project?.record.name}"
  aria-haspopup="menu"
  onclick={(event) => open(event.currentTarget)}
>
  <span class="truncate">{workbench.project?.record.name}</span>
  <Icon icon={ChevronsUpDown} size={13} class="muted" />
</button>

<style>
  button {
    flex: 0 1 auto;
    min-width: 0;
    font-weight: 600;
  }
</style>
