// The transforms that can be set up from a data file.
import { NeedsOtherReader, settingForPath, type Ask } from '$lib/engine/plugin/file-guesser';
import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import { catalogue } from '$lib/look/declarations';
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
  try {
    const guessed = await guesser.guess(fileSystemOf(project.record), path, undefined, ask);
    const place = settingForPath(declaration.settings, guesser, inProjectHome(path));
    return { declaration, settings: { ...guessed, ...place } };
  } catch (error) {
    if (error instanceof NeedsOtherReader) return guessReader(project, path, error.type, ask);
    throw error;
  }
}
