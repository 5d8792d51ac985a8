import { ByteBuffer } from '$lib/data/byte-buffer';
import { piecesOf } from '$lib/engine/file-streams';
import type { FileWorker } from '$lib/engine/file-walk';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { encodingNamed } from '$lib/formats/text/encodings';
import { readWholeText, refuseIfTooLarge } from '$lib/formats/text/whole-text';
import { FileRows } from './file-rows';
import type { LoadFileSettings } from './load-file-input';

export async function loadFiles(context: TransformContext<LoadFileSettings>): Promise<void> {
  const { fields, skipEmpty, skipMissing } = context.settings;
  const encoding = encodingNamed(context.settings.encoding);
  const rows = new FileRows(context, 'LoadFileInput001');
  await rows.readEach(async (source) => {
    const { path, size } = source.file;
    if (skipEmpty && size === 0) return;
    let [bytes, text]: [Uint8Array?, string?] = [];
    const contents: (string | Uint8Array)[] = [];
    for (const { part, type } of fields) {
      if (part === 'content') refuseIfTooLarge(path, size);
      if (part === 'size') contents.push(String(size));
      else if (type === 'Binary') contents.push((bytes ??= await readBytes(context, path, size)));
      else contents.push((text ??= await readWholeText(context, path, encoding)));
    }
    await rows.add(source, contents);
  }, skipMissing);
}

async function readBytes(worker: FileWorker, path: string, expected: number): Promise<Uint8Array> {
  const buffer = new ByteBuffer(Math.max(expected, 0));
  for await (const piece of piecesOf(worker, path)) {
    refuseIfTooLarge(path, buffer.size + piece.length);
    buffer.appendBytes(piece);
  }
  return buffer.view();
}
