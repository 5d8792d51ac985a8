import { UserError } from '$lib/data/errors';
import { bytesReader } from '$lib/engine/whole-files';
import { openAvro } from '$lib/formats/avro/container';
import { openParquet } from '$lib/formats/parquet/reader';
import { reading } from '$lib/formats/reading';
import { withWorkbook } from '$lib/formats/spreadsheet/open';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fixtureBytes } from '../support/fixtures';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 40);

async function count(items) {
  let total = 0;
  for await (const { length } of items) total += length;
  return total;
}

async function rowsIn(name, bytes) {
  const file = bytesReader(bytes);
  if (name.endsWith('.avro')) return reading(name, async () => count((await openAvro(file)).records(100)));
  if (name.endsWith('.parquet'))
    return reading(name, async () => {
      const { columns, slices } = await openParquet(file);
      return count(
        slices(
          columns.map((column) => column.name),
          100,
        ),
      );
    });
  const worker = { files: { openRead: async () => file }, checkpoint: async () => {} };
  return withWorkbook(worker, name, '', (book) => count(book.rows(0)));
}

test.each([
  ...['cells.xlsx', 'cells.ods', 'cells.xls'].map((name) => `sheets/${name}`),
  ...['none.parquet', 'snappy.parquet', 'nested.parquet', 'null.avro', 'deflate.avro'].map(
    (name) => `columnar/${name}`,
  ),
])('a damaged %s gives rows or an error that names it', { timeout: 1000 * ROUNDS }, async (name) => {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const damaged = (whole) => {
    const bytes = whole.slice(0, below(10) === 0 ? below(whole.length) + 1 : whole.length);
    for (let left = 1 + below(4); left > 0; left--)
      bytes[below(bytes.length)] = [0, 57, 127, 255, below(256)][below(5)];
    return bytes;
  };
  const sound = fixtureBytes(name);
  const parts = sound[0] === 0x50 && sound[1] === 0x4b ? unzipSync(sound) : undefined;
  expect(await rowsIn(name, sound.slice())).toBeGreaterThan(0);
  let refusals = 0;
  for (let round = 0; round < ROUNDS; round++) {
    // A checksum would catch nearly all damage to a zip file, so most of it is done inside.
    const part = parts && round % 4 > 0 && Object.keys(parts)[below(Object.keys(parts).length)];
    const bytes = part ? zipSync({ ...parts, [part]: damaged(parts[part]) }, { level: 0 }) : damaged(sound);
    await rowsIn(name, bytes).catch((error) => {
      refusals++;
      expect(error).toBeInstanceOf(UserError);
      expect(error.message).toContain(name);
    });
  }
  expect(refusals).toBeGreaterThan(0);
});
