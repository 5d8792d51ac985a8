// The values of one column in one row group, a page at a time.
import { UserError } from '$lib/data/errors';
import type { ReadableFile } from '$lib/engine/host';
import { concatBytes } from '@noble/hashes/utils';
import { buf as crc32 } from 'crc-32';
import type { ColumnMetaData, Compressors, DecodedArray, PageHeader, SchemaTree } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { checkBlockSize, gunzip, unsnappy, unzstd } from '../codecs';
import { bytesAt } from '../reading';
import { checkRuns } from './checked-page';

const MAX_VALUES_IN_PAGE = 2 ** 25;
const MAX_CHUNK_BYTES = 2 ** 31 - 1;
const PARSERS = { ...DEFAULT_PARSERS, timestampFromNanoseconds: (nanos: bigint) => nanos };

async function compressorsFor(codec: ColumnMetaData['codec']): Promise<Compressors> {
  if (codec === 'LZO') throw new UserError('it is compressed with LZO, which cannot be read');
  if (codec === 'BROTLI') return { BROTLI: (await import('hyparquet-compressors')).decompressBrotli };
  if (!codec?.startsWith('LZ4')) return { SNAPPY: unsnappy, GZIP: gunzip, ZSTD: unzstd };
  const { decompressLz4, decompressLz4Raw } = await import('hyparquet-compressors');
  return { LZ4: decompressLz4, LZ4_RAW: decompressLz4Raw };
}

/** In a page of version 2, the levels before the values are never compressed. */
function unpacked(
  bytes: Uint8Array,
  header: PageHeader,
  codec: ColumnMetaData['codec'],
  compressors: Compressors,
): Uint8Array {
  const second = header.data_page_header_v2;
  const levels = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
  if (second?.is_compressed === false || levels === bytes.length) return bytes;
  const size = checkBlockSize(header.uncompressed_page_size - levels);
  const values = decompressPage(bytes.subarray(levels), size, codec, compressors);
  return levels === 0 ? values : concatBytes(bytes.subarray(0, levels), values);
}

/** A row that goes on in the next page grows in the array that it began in, which is not given again. */
export async function pagesOf(
  file: ReadableFile,
  chunk: ColumnMetaData,
  schemaPath: SchemaTree[],
): Promise<Generator<DecodedArray>> {
  const { data_page_offset: first, dictionary_page_offset: before, total_compressed_size: size } = chunk;
  if (size > MAX_CHUNK_BYTES) throw new UserError('a column of one row group passes the limit of 2 GB');
  const start = Number(before && (before < first || !first) ? before : first);
  if (!(start > 0)) throw new Error('a column lies outside the file');
  const bytes = await bytesAt(file, start, Number(size));
  const { name, type, type_length, repetition_type } = schemaPath.at(-1)!.element;
  const decoder = {
    pathInSchema: chunk.path_in_schema,
    type: type!,
    codec: 'UNCOMPRESSED' as const,
    element: { name, type, type_length, repetition_type },
    schemaPath,
    parsers: PARSERS,
    utf8: false,
  };
  const compressors = await compressorsFor(chunk.codec);
  const isFlat = schemaPath.length === 2 && repetition_type !== 'REPEATED';
  const reader = { view: new DataView(bytes.buffer, 0, bytes.length), offset: 0 };
  return (function* () {
    let dictionary: DecodedArray | undefined;
    let last: DecodedArray | undefined;
    for (let left = Number(chunk.num_values); left > 0;) {
      const header = parquetHeader(reader);
      const { num_values: count = 0 } =
        header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header ?? {};
      const end = reader.offset + header.compressed_page_size;
      const most = header.type === 'DICTIONARY_PAGE' ? header.uncompressed_page_size * 8 : left;
      if (!(
        count >= 0 &&
        count <= Math.min(most, MAX_VALUES_IN_PAGE) &&
        end >= reader.offset &&
        end <= bytes.length
      ))
        throw new Error(`a page of the column '${name}' has impossible sizes`);
      if (header.crc !== undefined && header.crc !== crc32(bytes.subarray(reader.offset, end)))
        throw new Error(`a page of the column '${name}' fails its checksum`);
      const page = unpacked(bytes.subarray(reader.offset, end), header, chunk.codec, compressors);
      reader.offset = end;
      checkRuns(page, header, schemaPath);
      const data = readPage(
        { view: new DataView(page.buffer, page.byteOffset, page.length), offset: 0 },
        { ...header, compressed_page_size: page.length },
        decoder,
        dictionary,
        isFlat ? undefined : last,
        0,
      ).data!;
      if (header.type === 'DICTIONARY_PAGE') {
        dictionary = convert(data, decoder);
        continue;
      }
      left -= count;
      if (data !== last) yield (last = data);
    }
  })();
}
