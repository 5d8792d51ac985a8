// A file dropped on the canvas becomes the node that reads or calls it.
import { fileNameOf } from '$lib/engine/paths';
import type { Declaration } from '$lib/engine/plugin/declaration';
import { isKettleFile } from '$lib/formats/kettle/names';
import { catalogue } from '$lib/look/declarations';
import { cornerOf, freePlace, type Point } from '$lib/look/geometry';
import { addNode } from '$lib/model/flow/edit';
import { flowKindOf, freeNodeName } from '$lib/model/flow/flow';
import type { Settings } from '$lib/model/settings/setting';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { inProjectHome } from '../forms/file-choice';
import { addingReader, guessReader, readerTypeFor } from '../operations/readers';
import { addFile, convertArrivals } from '../project/file-actions';
import { askToChoose } from '../ui/ask';
import { preferences } from '../ui/preferences.svelte';
import { toasts } from '../ui/toasts.svelte';

/** The type of a drag from the file tree. Its data is the path. */
export const PROJECT_FILE_DRAG = 'application/x-sluice-path';

export function carriesFiles({ dataTransfer }: DragEvent): boolean {
  return !!dataTransfer?.types.some((type) => type === 'Files' || type === PROJECT_FILE_DRAG);
}

export async function dropFiles(editor: FlowEditor, transfer: DataTransfer, at: Point): Promise<void> {
  const place = editor.view!.onGrid(cornerOf(at));
  const known = transfer.getData(PROJECT_FILE_DRAG);
  if (known) return addNodeFor(editor, known, place);
  const kettleFiles: string[] = [];
  for (const file of [...transfer.files]) {
    if (isKettleFile(file.name)) {
      kettleFiles.push(await addFile(editor.project, file));
      continue;
    }
    const isFlow = flowKindOf(file.name) !== undefined;
    const path = await addFile(editor.project, file, isFlow ? '' : 'data');
    await (isFlow ? editor.project.tabs.open(path) : addNodeFor(editor, path, place));
  }
  await convertArrivals(editor.project, kettleFiles);
}

async function addNodeFor(editor: FlowEditor, path: string, place: Point): Promise<void> {
  const type = editor.flow.kind === 'pipeline' ? readerTypeFor(path) : undefined;
  if (type) {
    const reader = await guessReader(editor.project, path, type, askToChoose);
    if (editor.edit(await addingReader(reader, fileNameOf(path), place)) && preferences.showLiveData)
      await editor.view?.reveal(editor.flow.nodes.at(-1)!.name);
    return;
  }
  const found = editor.flow.kind === 'workflow' ? await callerOf(path) : undefined;
  if (!found) return toasts.info(`No ${editor.noun} here reads ${path}. The file is in the project.`);
  editor.edit((flow) => {
    const name = freeNodeName(flow, fileNameOf(path));
    return addNode(flow, found.declaration, { name, ...freePlace(flow, place) }, found.settings);
  });
}

type Found = { declaration: Declaration; settings: Settings } | undefined;

async function callerOf(path: string): Promise<Found> {
  const kind = flowKindOf(path);
  const types = kind ? catalogue.summaries('workflow').map(({ type }) => type) : [];
  await catalogue.load('workflow', types);
  for (const declaration of types.map((type) => catalogue.actions.get(type)!)) {
    for (const [name, setting] of Object.entries(declaration.settings)) {
      if (setting.kind === 'text' && setting.role === 'file' && setting.of === kind)
        return { declaration, settings: { [name]: inProjectHome(path) } };
    }
  }
  return undefined;
}
