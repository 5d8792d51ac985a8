import { columnFromValues } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import type { Logger } from '$lib/engine/log';

/** A blank encoding is UTF-8. Only what `startsFile` gets a byte-order mark, where the encoding has one. */
export async function encodeText(
  text: string,
  encoding: string,
  log: Logger,
  startsFile = true,
): Promise<Uint8Array> {
  const [{ Encoder }, { encodingNamed }] = await Promise.all([
    import('$lib/formats/text/encode'),
    import('$lib/formats/text/encodings'),
  ]);
  const encoder = new Encoder(encodingNamed(encoding));
  const mark = startsFile && encoder.mark.length > 0 ? '\ufeff' : '';
  const { values, offsets } = encoder.column(columnFromValues('String', [mark + text]) as BytesColumn, () =>
    log.warn(`The text has characters that ${encoding} lacks. Each is written as ?.`),
  );
  return values.subarray(offsets[0], offsets[1]);
}
