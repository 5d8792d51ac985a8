// What the live look in a reader's form may run.
import { pathsIn } from '$lib/engine/plugin/file-guesser';
import type { TransformDeclaration } from '$lib/engine/plugin/transform';
import { visible } from '$lib/engine/resolve-settings';
import type { Settings } from '$lib/model/settings/setting';
import { applies, mapTexts } from '$lib/model/settings/values';

export interface LookPlan {
  readonly settings: Settings;
  /** It then waits to be asked. */
  readonly callsNetwork: boolean;
}

// Any scheme but file:, also inside another, as in zip:https://. A UNC path is no file to a browser.
const ADDRESS = /(?<![\w+.-])(?!file:|zip:|gz:|jar:)[a-z][\w+.-]+:[\\/]/i;

/** Takes settings with their variables replaced. Undefined while they name no file. */
export function planLook(
  { settings: schema, fromFile }: TransformDeclaration,
  values: Settings,
): LookPlan | undefined {
  const { pathSetting } = fromFile!;
  if (!applies(schema[pathSetting], values) || pathsIn(schema, fromFile!, values).length === 0)
    return undefined;
  let callsNetwork = false;
  const settings = mapTexts(schema, values, (text, { role, variables }) => {
    if (role === 'file' || role === 'path' || role === 'folder') callsNetwork ||= ADDRESS.test(text);
    return variables ? visible(text) : text;
  });
  for (const [name, setting] of Object.entries(schema)) {
    // A look writes nothing, such as a file of bad lines, and it finds bad values at once.
    const isWritten =
      setting.kind === 'text' && (setting.role === 'folder' || setting.role === 'output-file');
    if (isWritten && name !== pathSetting) settings[name] = '';
    if (setting.key === 'lazy_conversion') settings[name] = false;
  }
  return { settings, callsNetwork };
}
