// Finding a text in all of a project's pipelines, workflows, metadata and other small files.
import { isSecretName } from '$lib/engine/variables';
import { flowKindOf, openFlow, type Flow } from '$lib/model/flow/flow';
import type { OpenProject } from '../project/open-project.svelte';
import { readText } from '../project/text-content';
import { leavesOf } from './leaves';

/** One line of text, and where it is. */
export interface Line {
  readonly path: string;
  /** The transform or action. */
  readonly node?: string;
  readonly place: string;
  readonly text: string;
}

export const LARGEST_SEARCHED = 1e6;

/** Pipelines and workflows come first. */
export async function linesOfProject(project: OpenProject): Promise<Line[]> {
  await project.saved();
  const paths = project.entries
    .filter(({ kind, path, size }) => kind === 'file' && (flowKindOf(path) || size <= LARGEST_SEARCHED))
    .map(({ path }) => path)
    .sort((a, b) => Number(!flowKindOf(a)) - Number(!flowKindOf(b)));
  const files: Line[][] = [];
  for (const path of paths) files.push(await linesOfFile(project, path));
  return files.flat();
}

async function linesOfFile({ files }: OpenProject, path: string): Promise<Line[]> {
  const kind = flowKindOf(path);
  try {
    if (kind) return linesOfFlow(path, openFlow(kind, await files.read(path)));
  } catch {
    // A broken one is searched as text.
  }
  const lines = (await readText(await files.blob(path)))?.text.split('\n') ?? [];
  const isSecret = (line: string): boolean => isSecretName(/^\s*"([^"]*)"\s*:/.exec(line)?.[1] ?? '');
  return lines
    .map((text, index) => ({ path, place: `line ${index + 1}`, text }))
    .filter(({ text }) => !isSecret(text));
}

function linesOfFlow(path: string, { nodes, notes, parameters, description }: Flow): Line[] {
  const own = [
    { place: 'description', text: description },
    ...notes.map(({ text }) => ({ place: 'note', text })),
    ...parameters.map(({ name, defaultValue }) => ({
      place: 'parameter',
      text: isSecretName(name) ? name : `${name} ${defaultValue}`,
    })),
  ];
  const settings = nodes.flatMap(({ name, element }) =>
    leavesOf(element)
      .filter((leaf) => !isSecretName(leaf.path) && !/[xy]loc$/.test(leaf.path))
      .map((leaf) => ({ node: name, place: leaf.path.replaceAll('/', ' › '), text: leaf.text })),
  );
  return [...settings, ...own].flatMap((one) => one.text.split('\n').map((text) => ({ ...one, path, text })));
}
