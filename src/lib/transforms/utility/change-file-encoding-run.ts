import { replaceFile } from '$lib/engine/file-streams';
import { folderOf } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Encoder } from '$lib/formats/text/encode';
import { encodingNamed } from '$lib/formats/text/encodings';
import { textPieces } from '$lib/formats/text/whole-text';
import { addToResult } from '../files/input-files';
import { pathIn, writeFilePerRow } from '../output/file-per-row';
import type { ChangeEncodingSettings } from './change-file-encoding';

export function changeEncoding(context: TransformContext<ChangeEncodingSettings>): Promise<void> {
  const { settings, files, log } = context;
  const from = encodingNamed(settings.sourceEncoding);
  const encoder = new Encoder(encodingNamed(settings.targetEncoding));
  return writeFilePerRow(
    context,
    { field: settings.sourceField, code: 'ChangeFileEncoding001' },
    async (row) => {
      const [source, target] = [settings.sourceField, settings.targetField].map((name) =>
        files.resolve(pathIn(row, name)),
      );
      if (settings.makeFolder) await files.makeFolder(folderOf(target));
      let isLacking = false;
      await replaceFile(files, target, async (file) => {
        await file.write(encoder.mark);
        for await (const text of textPieces(context, source, from)) {
          const cell = {
            layout: 'bytes',
            length: 1,
            validity: null,
            offsets: Int32Array.of(0, text.length),
            values: text,
          } as const;
          const { values, offsets } = encoder.column(cell, () => (isLacking = true));
          await file.write(values.subarray(offsets[0], offsets[1]));
        }
      });
      if (isLacking)
        log.warn(`${source} has characters that ${settings.targetEncoding} lacks. Each is written as ?.`);
      if (settings.addSource) await addToResult(context, source);
      if (settings.addTarget) await addToResult(context, target);
    },
  );
}
