// The text files that one copy of a transform writes. None takes its place until all are complete.
import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { makeField } from '$lib/data/field';
import type { ScratchFile, WritableFile } from '$lib/engine/host';
import { fileNameOf, folderOf } from '$lib/engine/paths';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { TextOutputSettings } from './text-file-output';

// Systems limit the files that a process holds open. Those past this many wait in a scratch file.
const MAX_OPEN_FILES = 64;

type FileSettings = Pick<
  TextOutputSettings,
  | 'extension'
  | 'compression'
  | 'append'
  | 'makeFolder'
  | 'addToResult'
  | 'ownDateMask'
  | 'dateMask'
  | 'addDate'
  | 'addTime'
  | 'addCopy'
  | 'addPartition'
>;

type Context = Pick<
  TransformContext<FileSettings>,
  'settings' | 'files' | 'pipeline' | 'name' | 'copy' | 'variables'
>;

export interface OutputFile {
  write(bytes: Uint8Array): Promise<void>;
  /** Whether it goes on from text that was there before. */
  readonly continues: boolean;
}

export class OutputFiles {
  private readonly opened: { path: string; file: Pick<WritableFile, 'write' | 'commit'> }[] = [];
  private readonly stamp: string;
  private scratch: ScratchFile | undefined;
  private scratchSize = 0;

  constructor(private readonly context: Context) {
    this.stamp = stampOf(context, Date.now());
  }

  /** `part` numbers the files of a split. */
  async open(name: string, part?: number | string): Promise<OutputFile> {
    const { files, settings } = this.context;
    const { compression, append, extension } = settings;
    const stem = `${name}${this.stamp}${part === undefined ? '' : `_${part}`}`;
    const plain = extension ? `${stem}.${extension}` : stem;
    const path = files.resolve(
      compression === 'GZip' ? `${plain}.gz` : compression === 'Zip' ? `${stem}.zip` : plain,
    );
    const existing = await files.info(path);
    if (existing?.kind === 'folder') throw new UserError(`Cannot write ${path}: it is a folder.`);
    const continues = append && (existing?.size ?? 0) > 0;
    if (continues && compression === 'Zip') throw new UserError(`Cannot append to the zip file ${path}.`);
    if (settings.makeFolder) await files.makeFolder(folderOf(path));
    const start = async (): Promise<WritableFile> => {
      if (compression === 'None') return files.openWrite(path, { append });
      const { gzipped, snappied, zipped } = await import('$lib/formats/text/compress');
      const file = await files.openWrite(path, { append });
      if (compression === 'Zip') return zipped(file, fileNameOf(files.resolve(plain)));
      return compression === 'GZip' ? gzipped(file) : snappied(file, compression);
    };
    const file = this.opened.length < MAX_OPEN_FILES ? await start() : await this.deferred(start);
    this.opened.push({ path, file });
    return { write: file.write, continues };
  }

  async commit(): Promise<void> {
    const { settings, pipeline, name } = this.context;
    for (const { path, file } of this.opened) {
      await file.commit();
      if (settings.addToResult) await pipeline.addResultFile({ path, kind: 'general', origin: name });
    }
  }

  private async deferred(
    start: () => Promise<WritableFile>,
  ): Promise<Pick<WritableFile, 'write' | 'commit'>> {
    const scratch = (this.scratch ??= await this.context.files.openScratch());
    const pieces: { position: number; size: number }[] = [];
    return {
      write: async (bytes) => {
        pieces.push({ position: this.scratchSize, size: bytes.length });
        await scratch.write(bytes, this.scratchSize);
        this.scratchSize += bytes.length;
      },
      async commit() {
        const file = await start();
        for (const { position, size } of pieces) {
          const bytes = new Uint8Array(size);
          await scratch.read(bytes, position);
          await file.write(bytes);
        }
        await file.commit();
      },
    };
  }
}

/** What the settings add to every name, before a split's number and the extension. */
export function stampOf({ settings, copy, variables }: Context, now: number): string {
  const print = (mask: string): string => textFormatter(makeField('', 'Date', { mask }))(now)!;
  const parts =
    settings.ownDateMask && settings.dateMask
      ? [print(settings.dateMask)]
      : [settings.addDate && print('_yyyyMMdd'), settings.addTime && print('_HHmmss')];
  if (settings.addCopy) parts.push(`_${copy}`);
  if (settings.addPartition) parts.push(`_${variables.get('Internal.Transform.Partition.ID') ?? 'null'}`);
  return parts.filter(Boolean).join('');
}
