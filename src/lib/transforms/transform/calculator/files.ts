import { columnFromValues, textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { ValueError } from '$lib/data/errors';
import type { ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import { columnAs, reportFault, type Calculation, type Surroundings } from './calculation';
import type { FILE_READERS } from './file-readers';

type ReaderName = keyof typeof FILE_READERS;

/** Undefined for a file that is missing and may be. */
async function readFile(
  path: string | null,
  reader: ReaderName,
  { files, failIfNoFile }: Surroundings,
): Promise<Value | undefined> {
  if (!path || (await files.info(path))?.kind !== 'file') {
    if (failIfNoFile)
      throw new ValueError(path ? `There is no file '${path}'` : 'The name of the file is empty');
    return undefined;
  }
  const { FILE_READERS } = await import('./file-readers');
  const file = await files.openRead(path);
  try {
    return await FILE_READERS[reader](file);
  } finally {
    await file.close();
  }
}

function ofFile(label: string, type: ValueType, reader: ReaderName, ofMissing: Value = null): Calculation {
  return {
    label,
    arity: 1,
    plan: ([field]) => ({
      type,
      async compute([column], surroundings) {
        const paths = columnAs('String', column, field, surroundings.report) as BytesColumn;
        const values: Value[] = [];
        for (let row = 0; row < paths.length; row++) {
          const read = readFile(textAt(paths, row), reader, surroundings);
          values.push((await read.catch((error) => reportFault(error, row, surroundings))) ?? ofMissing);
        }
        return columnFromValues(type, values);
      },
    }),
  };
}

export const FILES = {
  CRC32: ofFile('CRC-32 of the file named in A', 'Integer', 'crc32', 0n),
  ADLER32: ofFile('Adler-32 of the file named in A', 'Integer', 'adler32', 0n),
  MD5: ofFile('MD5 of the file named in A', 'String', 'md5'),
  SHA1: ofFile('SHA-1 of the file named in A', 'String', 'sha1'),
  SHA256: ofFile('SHA-256 of the file named in A', 'String', 'sha256'),
  SHA384: ofFile('SHA-384 of the file named in A', 'String', 'sha384'),
  SHA512: ofFile('SHA-512 of the file named in A', 'String', 'sha512'),
  LOAD_FILE_CONTENT_BINARY: ofFile('Content of the file named in A', 'Binary', 'content'),
  GET_FILE_ENCODING: ofFile('Encoding of the file named in A', 'String', 'encoding'),
  CHECK_XML_FILE_WELL_FORMED: ofFile(
    'Whether the file named in A is well-formed XML',
    'Boolean',
    'isWellFormed',
    false,
  ),
} satisfies Record<string, Calculation>;
