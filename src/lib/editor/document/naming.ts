import { stemOf } from '$lib/engine/paths';
import { editFlow } from '$lib/model/flow/edit';
import { FLOW_FORMATS } from '$lib/model/flow/flow';
import { askForText } from '../ui/ask';
import type { FlowEditor } from './flow-editor.svelte';

/** Makes a draft a file of the project. Gives false where the user would not name it. */
export async function ensureNamed(editor: FlowEditor): Promise<boolean> {
  if (editor.path) return true;
  const { kind } = editor.flow;
  const { extension } = FLOW_FORMATS[kind];
  const pathOf = (name: string): string => (name.toLowerCase().endsWith(extension) ? name : name + extension);
  const name = await askForText({
    title: `Name this ${kind}`,
    label: 'Name',
    action: 'Save',
    value: stemOf(await editor.project.files.freePath(kind + extension)),
    help: `It becomes a ${extension} file of the project. A name such as reports/daily puts it in a folder.`,
    check: (answer) => editor.project.newPathProblem(pathOf(answer)),
  });
  if (name === undefined) return false;
  const path = pathOf(name);
  editor.edit((flow) => editFlow(flow, { name: stemOf(path) }));
  await editor.autosave.settled();
  editor.path = path;
  await editor.autosave.request();
  const isSaved = editor.autosave.state === 'saved';
  if (!isSaved) editor.path = undefined;
  await editor.project.tabs.store();
  return isSaved;
}
