// An Avro file: a header with the schema, then blocks of records.
import { UserError } from '$lib/data/errors';
import type { ReadableFile } from '$lib/engine/host';
import { buf as crc32 } from 'crc-32';
import { checkBlockSize, inflate, unsnappy, unzstd } from '../codecs';
import { bytesAt } from '../reading';
import { latin1, textOfBytes } from '../stored-values';
import { AvroBytes } from './bytes';
import { RecordReader } from './records';

const MAX_HEADER_BYTES = 2 ** 22;
const MAX_RECORDS_IN_BLOCK = 2 ** 24;
const MARKER_BYTES = 16;

const CODECS: Readonly<Record<string, (bytes: Uint8Array) => Uint8Array>> = {
  null: (bytes) => bytes,
  deflate: inflate,
  zstandard: unzstd,
  snappy(bytes) {
    const plain = unsnappy(bytes.subarray(0, -4));
    const expected = new DataView(bytes.buffer, bytes.byteOffset).getInt32(bytes.length - 4);
    if (crc32(plain) !== expected) throw new Error('a block fails its checksum');
    return plain;
  },
};

export interface AvroFile {
  readonly fields: RecordReader['fields'];
  /** Each as JSON. */
  records(atATime: number): AsyncIterable<string[]>;
}

export async function openAvro(file: ReadableFile): Promise<AvroFile> {
  const header = new AvroBytes(await bytesAt(file, 0, MAX_HEADER_BYTES));
  if (file.size < 4 || latin1(header.fixed(4)) !== 'Obj\x01') throw new UserError('it is not an Avro file');
  const facts = new Map<string, Uint8Array>();
  header.each(() => facts.set(header.text(), header.fixed()));
  const marker = latin1(header.fixed(MARKER_BYTES));
  const fact = (name: string): string => textOfBytes(facts.get(`avro.${name}`) ?? new Uint8Array());
  const codec = fact('codec') || 'null';
  if (!Object.hasOwn(CODECS, codec))
    throw new UserError(`it is compressed with ${codec}, which cannot be read`);
  const reader = new RecordReader(JSON.parse(fact('schema')));
  return {
    fields: reader.fields,
    async *records(atATime) {
      const records: string[] = [];
      for (let position = header.at; position < file.size;) {
        const sizes = new AvroBytes(await bytesAt(file, position, 20));
        const [count, size] = [sizes.count(), checkBlockSize(sizes.count())];
        const block = await bytesAt(file, position + sizes.at, size + MARKER_BYTES);
        if (latin1(block.subarray(size)) !== marker || count < 0 || count > MAX_RECORDS_IN_BLOCK)
          throw new Error(`the block at byte ${position} is not whole`);
        const input = new AvroBytes(CODECS[codec](block.subarray(0, size)));
        for (let left = count; left > 0; left--)
          if (records.push(reader.read(input)) === atATime) yield records.splice(0);
        if (input.at < input.bytes.length)
          throw new Error(`the block at byte ${position} does not fit the schema`);
        position += sizes.at + block.length;
      }
      if (records.length > 0) yield records;
    },
  };
}
