// The transforms that can be set up from a data file.
import { NeedsOtherReader, pathsIn, settingForPath, type Ask } from '$lib/engine/plugin/file-guesser';
import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import { catalogue } from '$lib/look/declarations';
import { freePlace, type Point } from '$lib/look/geometry';
import { addNode, editFlow } from '$lib/model/flow/edit';
import { freeNodeName, type Flow } from '$lib/model/flow/flow';
import type { Settings } from '$lib/model/settings/setting';
import { fileSystemOf } from '$lib/storage/runner';
import { inProjectHome } from '../forms/file-choice';
import type { OpenProject } from '../project/open-project.svelte';

export interface Reader {
  readonly declaration: TransformDeclaration;
  readonly settings: Settings;
}

export function readerTypeFor(path: string): string | undefined {
  return catalogue
    .summaries('pipeline')
    .flatMap(({ type, extensions = [] }) => extensions.map((extension) => ({ type, extension })))
    .filter(({ extension }) => path.toLowerCase().endsWith(extension))
    .sort((a, b) => b.extension.length - a.extension.length)[0]?.type;
}

/** For a file of the project. */
export async function guessReader(
  project: OpenProject,
  path: string,
  type: string,
  ask?: Ask,
): Promise<Reader> {
  await catalogue.load('pipeline', [type]);
  const declaration = catalogue.transforms.get(type)!;
  const guesser = declaration.fromFile!;
  // A reader that takes the file over does not ask again.
  const answers = new Map<string, ReturnType<Ask>>();
  const askOnce: Ask = async (question) => {
    if (ask && !answers.has(question.message)) answers.set(question.message, ask(question));
    return answers.get(question.message);
  };
  try {
    const guessed = await guesser.guess(fileSystemOf(project.record), path, undefined, askOnce);
    const place = settingForPath(declaration.settings, guesser, inProjectHome(path));
    return { declaration, settings: { ...guessed, ...place } };
  } catch (error) {
    if (error instanceof NeedsOtherReader) return guessReader(project, path, error.type, askOnce);
    throw error;
  }
}

const STEP = 160;

/** Gives the edit that adds a reader, after any transforms that must bring it its file. */
export async function addingReader(
  { declaration, settings }: Reader,
  name: string,
  place: Point,
): Promise<(flow: Flow) => Flow> {
  const guesser = declaration.fromFile!;
  const feeders = guesser.feeders?.(pathsIn(declaration.settings, guesser, settings)[0], settings) ?? [];
  await catalogue.load(
    'pipeline',
    feeders.map(({ type }) => type),
  );
  return (flow) => {
    let from: string | undefined;
    [...feeders, { type: declaration.type, name, settings }].forEach((node, index) => {
      const to = freeNodeName(flow, node.name);
      const at = freePlace(flow, { x: place.x + index * STEP, y: place.y });
      flow = addNode(flow, catalogue.transforms.get(node.type)!, { name: to, ...at }, node.settings);
      if (from) flow = editFlow(flow, { hops: [...flow.hops, { from, to, enabled: true }] });
      from = to;
    });
    return flow;
  };
}
