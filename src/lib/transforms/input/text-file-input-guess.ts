import { UserError } from '$lib/data/errors';
import type { FileSystem, ReadableFile } from '$lib/engine/host';
import type { Ask } from '$lib/engine/plugin/file-guesser';
import { visible } from '$lib/engine/resolve-settings';
import { bytesReader } from '$lib/engine/whole-files';
import { guessCsv, guessFixed } from '$lib/formats/csv/guess';
import { encodingNamed } from '$lib/formats/text/encodings';
import { sampleText, type Sample } from '$lib/formats/text/sample';
import { initialSettings } from '$lib/model/settings/values';
import { layoutOf, rowOf } from './csv-input-guess';
import { settings, type TextInputSettings } from './text-file-input-settings';

const UNPACKED_BYTES = 1 << 20;

export async function guessSettings(
  files: FileSystem,
  path: string,
  chosen?: TextInputSettings,
  ask?: Ask,
): Promise<Partial<TextInputSettings>> {
  const compression =
    chosen?.compression ?? (/\.gz$/i.test(path) ? 'GZip' : /\.zip$/i.test(path) ? 'Zip' : 'None');
  const sample = await sampleOf(files, path, compression, chosen?.encoding);
  const known = chosen && {
    header: chosen.header,
    linesAbove: chosen.header ? Math.max(chosen.headerLines - 1, 0) : 0,
  };
  const isFixed = chosen?.fileType === 'Fixed';
  const delimited = isFixed
    ? undefined
    : await guessCsv(sample, path, chosen && { ...layoutOf(chosen), ...known }, ask);
  const fixed =
    isFixed || (!chosen && delimited!.fields.length === 1) ? await guessFixed(sample, known, ask) : undefined;
  const guessed = fixed && (isFixed || fixed.fields.length > 1) ? fixed : delimited;
  if (!guessed) throw new UserError(`${path} has no rows.`);
  const blank = initialSettings(settings.fields.columns);
  const fields = guessed.fields.map((field, index) => ({
    ...blank,
    ...rowOf(field),
    ...(guessed === fixed && { ...fixed.spans[index], trim: 'both' as const }),
  }));
  if (chosen) return { fields };
  return {
    fileType: guessed === fixed ? 'Fixed' : 'CSV',
    separator: visible(delimited!.separator),
    enclosure: delimited!.enclosure,
    breaksInCells: guessed !== fixed && delimited!.enclosure !== '',
    encoding: sample.encoding.name,
    compression,
    header: guessed.header || guessed.linesAbove > 0,
    headerLines: Math.max(guessed.linesAbove + Number(guessed.header), 1),
    fields,
  };
}

export async function sampleOf(
  files: FileSystem,
  path: string,
  compression: TextInputSettings['compression'],
  encoding?: string,
): Promise<Sample> {
  const given = encoding === undefined ? undefined : encodingNamed(encoding);
  if (compression === 'None') return sampleText(files, path, given);
  const { openUncompressed } = await import('$lib/formats/text/uncompress');
  const file: ReadableFile = openUncompressed({ files, checkpoint: async () => {} }, path, compression);
  const bytes = new Uint8Array(UNPACKED_BYTES);
  const size = await file.read(bytes, 0).finally(() => file.close());
  const sample = await sampleText(
    { openRead: async () => bytesReader(bytes.subarray(0, size)) },
    path,
    given,
  );
  return { ...sample, pieces: sample.pieces.map((piece) => ({ ...piece, endsFile: size < bytes.length })) };
}
