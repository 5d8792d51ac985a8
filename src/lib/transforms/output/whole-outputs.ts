import type { TransformContext } from '$lib/engine/plugin/transform';
import { OutputFiles } from './output-files';

/** For a writer that names its files itself. None takes its place until all are complete. */
export function wholeOutputs(
  context: TransformContext<unknown>,
  options: { makeFolder: boolean; addToResult: boolean },
): OutputFiles {
  const unstamped = {
    ownDateMask: false,
    dateMask: '',
    addDate: false,
    addTime: false,
    addCopy: false,
    addPartition: false,
  };
  const { makeFolder, addToResult } = options;
  return new OutputFiles({
    ...context,
    settings: { ...unstamped, extension: '', compression: 'None', append: false, makeFolder, addToResult },
  });
}
