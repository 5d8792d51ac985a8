import { SAMPLES } from '$lib/storage/samples';
import { FolderArchive, FolderInput, FolderPlus, Sparkles, Upload } from 'lucide';
import {
  ensureProject,
  exportProjectZip,
  importProjectZip,
  newProject,
  runSample,
  uploadFiles,
} from '../project/actions';
import { workbench } from '../shell/workbench.svelte';
import type { Command } from './command';

export const projectCommands = {
  'project.new': { label: 'New project', icon: FolderPlus, run: newProject },
  'project.sample': { label: 'New sample project', icon: Sparkles, run: () => runSample(SAMPLES[0]) },
  'project.import': { label: 'Import a zip', icon: FolderInput, run: importProjectZip },
  'project.export': {
    label: 'Export as zip',
    icon: FolderArchive,
    applies: () => !!workbench.project,
    run: () => exportProjectZip(workbench.project!),
  },
  'project.upload': {
    label: 'Upload files',
    icon: Upload,
    run: async () => uploadFiles(await ensureProject()),
  },
} satisfies Record<string, Command>;
