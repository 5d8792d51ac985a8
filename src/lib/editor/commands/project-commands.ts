import {
  CirclePlay,
  Database,
  FileCog,
  FolderArchive,
  FolderInput,
  FolderPlus,
  FolderSearch,
  FolderUp,
  HardDrive,
  Layers,
  Pencil,
  Server,
  Sparkles,
  TextSearch,
  Trash2,
  Upload,
  Variable,
  type IconNode,
} from 'lucide';
import { manageMetadata } from '../metadata/manage';
import {
  canOpenFolders,
  chooseSample,
  ensureProject,
  exportProjectZip,
  importProjectFolder,
  importProjectZip,
  newProject,
  openFolderOnDisk,
  removeProject,
  renameProject,
} from '../project/actions';
import { uploadFiles } from '../project/file-actions';
import type { OpenProject } from '../project/open-project.svelte';
import { workbench } from '../shell/workbench.svelte';
import { dialogs } from '../ui/dialogs.svelte';
import type { Command } from './command';

function onProject(label: string, icon: IconNode, run: (project: OpenProject) => unknown): Command {
  return { label, icon, applies: () => !!workbench.project, run: () => run(workbench.project!) };
}

function newMetadata(label: string, icon: IconNode, type: string): Command {
  return onProject(label, icon, (project) => manageMetadata(project, type, { action: 'new' }));
}

export const projectCommands = {
  'project.new': { label: 'New project', icon: FolderPlus, run: newProject },
  'project.sample': { label: 'New sample project', icon: Sparkles, run: chooseSample },
  'project.folder': {
    label: 'Work in a folder on disk',
    icon: HardDrive,
    applies: canOpenFolders,
    run: openFolderOnDisk,
  },
  'project.import': { label: 'Import a zip', icon: FolderInput, run: importProjectZip },
  'project.importFolder': { label: 'Import a folder', icon: FolderUp, run: importProjectFolder },
  'project.export': onProject('Export as zip', FolderArchive, exportProjectZip),
  'project.rename': onProject('Rename the project', Pencil, renameProject),
  'project.delete': { ...onProject('Delete the project', Trash2, removeProject), danger: true },
  'project.variables': onProject('Project variables', Variable, async (project) =>
    (await import('../metadata/variables')).editProjectVariables(project),
  ),
  'project.environments': onProject('Environments', Layers, (project) =>
    dialogs.open(import('../metadata/EnvironmentList.svelte'), { project }),
  ),
  'project.databases': onProject('Database explorer', Database, async (project) =>
    (await import('../databases/explorer/explore')).explore(workbench.editor ?? project.formScope),
  ),
  'project.search': {
    ...onProject('Search the project', TextSearch, (project) =>
      dialogs.open(import('../search/ProjectSearch.svelte'), { project }),
    ),
    keys: ['Mod+Shift+F'],
  },
  'project.fixPaths': onProject('Fix paths from another machine', FolderSearch, async (project) =>
    (await import('../project/moving/fix-paths')).fixPaths(project),
  ),
  'project.upload': {
    label: 'Upload files',
    icon: Upload,
    run: async () => uploadFiles(await ensureProject()),
  },
  'new.pipelineConfiguration': newMetadata(
    'New pipeline run configuration',
    CirclePlay,
    'pipeline-run-configuration',
  ),
  'new.workflowConfiguration': newMetadata(
    'New workflow run configuration',
    CirclePlay,
    'workflow-run-configuration',
  ),
  'new.server': newMetadata('New server', Server, 'server'),
  'new.connection': newMetadata('New database connection', Database, 'rdbms'),
  'new.metadata': onProject('New metadata of another kind', FileCog, async (project) =>
    (await import('../metadata/editing')).newMetadataOfAnyKind(project),
  ),
} satisfies Record<string, Command>;
