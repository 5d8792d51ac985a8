import { ByteBuffer } from '$lib/data/byte-buffer';
import { buildColumn } from '$lib/data/cells';
import { isNull, type BytesColumn } from '$lib/data/column';
import { requireField } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { encodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import adler32 from 'adler-32';
import crc32 from 'crc-32';
import { changeColumns, type ColumnChange } from '../field-changes';
import type { CheckSumSettings } from './check-sum';

const DIGESTS = { MD5: md5, 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 };

function summer({ algorithm, form }: CheckSumSettings): (bytes: Uint8Array) => Value {
  if (algorithm === 'CRC32') return (bytes) => BigInt(crc32.buf(bytes) >>> 0);
  if (algorithm === 'ADLER32') return (bytes) => BigInt(adler32.buf(bytes) >>> 0);
  const digest = DIGESTS[algorithm];
  if (form === 'binary') return (bytes) => digest(bytes);
  return form === 'hexadecimal' ? (bytes) => bytesToHex(digest(bytes)) : (bytes) => digest(bytes).join('-');
}

export function addCheckSums(context: TransformContext<CheckSumSettings>): Promise<void> {
  const { settings, input, outputFields } = context;
  const parts = settings.parts.length > 0 ? settings.parts : input.fields;
  const indexes = parts.map(({ name }) => requireField(input.fields, name));
  const [prefix, separator, suffix] = [settings.prefix, settings.separator, settings.suffix].map(encodeUtf8);
  const sum = summer(settings);
  const message = new ByteBuffer();
  const compute: ColumnChange['compute'] = (batch, report) => {
    const columns = indexes.map((index) =>
      input.fields[index].type === 'Binary'
        ? (batch.column(index) as BytesColumn)
        : javaTexts(batch.column(index), input.fields[index], report),
    );
    return buildColumn(outputFields.at(-1)!.type, batch.length, (row) => {
      message.size = 0;
      message.appendBytes(prefix);
      let isFirst = true;
      for (const column of columns) {
        if (isNull(column, row)) continue;
        if (!isFirst) message.appendBytes(separator);
        message.appendBytes(column.values, column.offsets[row], column.offsets[row + 1]);
        isFirst = false;
      }
      if (isFirst && prefix.length + suffix.length === 0) return null;
      message.appendBytes(suffix);
      return sum(message.view());
    });
  };
  return changeColumns(context, [{ compute }], 'CheckSum001');
}
