import { Decimal } from '$lib/data/decimal';
import { makeField } from '$lib/data/field';
import { checkRuns } from '$lib/formats/parquet/checked-page';
import { standardCatalogue } from '$lib/workers/catalogue';
import { avroDecode, parquetInput, parquetOutput } from '$lib/transforms/declarations';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { diskFiles, fixture } from '../../support/fixtures';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';

/** Reads a file as a drop on the canvas would, and gives each new field's values. */
async function read(name, changes = {}, options = {}) {
  const path = name.includes('/') ? name : fixture(`columnar/${name}`);
  const reader = name.endsWith('.avro') ? avroDecode : parquetInput;
  const settings = { ...(await reader.fromFile.guess(diskFiles, path)), ...changes };
  const feeders = reader.fromFile
    .feeders(path, settings)
    .map((one) => [one.name, [standardCatalogue.transforms.get(one.type), one.settings]]);
  const nodes = { ...Object.fromEntries(feeders), read: [reader, settings] };
  const run = await runFlow(pipelineOf(nodes, [Object.keys(nodes).join(' > ')]), options);
  if (run.failure) return run.failure.message;
  const rows = run.rows('read');
  const fields = run.batches('read')[0]?.fields ?? [];
  return Object.fromEntries(
    fields.map(({ name }, at) => [
      name,
      rows.map((row) => (row[at] instanceof Decimal ? `${row[at]}` : row[at])),
    ]),
  );
}

const local = (...parts: [number, number, ...number[]]) => new Date(...parts).getTime();
const MICROS = 1_577_934_245_678_901_000n;

test.each(['snappy', 'none', 'gzip', 'zstd', 'brotli', 'lz4'])("reads pyarrow's %s", async (codec) => {
  expect(await read(`${codec}.parquet`, {}, { batchRows: 2 })).toMatchObject({
    s: ['é', null, ''],
    i32: [1n, null, -2n],
    i64: [2n ** 53n + 1n, null, -5n],
    d: [2.5, null, -0.1],
    b: [true, null, false],
    dt: [local(2020, 0, 2), null, local(1960, 0, 1)],
    us: [MICROS, null, -315_619_200_000_000_000n],
    ns: [BigInt(local(2020, 0, 2, 3, 4, 5, 678)) * 1_000_000n + 901_234n, null, expect.anything()],
    dec: ['12.34', null, '-0.05'],
    big: ['12345678901234567890.123', null, '-1.000'],
    bin: [Uint8Array.of(97, 98), null, Uint8Array.of(99)],
    u: [2n ** 32n - 1n, null, 1n],
  });
});

test("reads Spark's old timestamps, DuckDB's types, and nested values", async () => {
  expect(await read('int96.parquet')).toMatchObject({
    us: [MICROS, null, -315_619_200_000_000_000n],
    dec: ['12.34', null, '-0.05'],
  });
  expect(await read('duckdb.parquet')).toMatchObject({
    d: ['12.34'],
    e: ['1.500000'],
    f: ['-123456789012345678901234.5'],
    u: ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
    ub: ['18446744073709551615'],
    l: ['[{"a":1},{"a":null}]'],
    n: [null],
  });
  expect(await read('nested.parquet')).toMatchObject({
    l: ['[1.5,null]', null],
    st: [expect.stringContaining('{"a":9007199254740993,"t":"2020-01-02T03:04:05.678901000'), null],
    m: ['{"k":"v"}', '{}'],
  });
});

test('takes its fields from the sample file, and gives a row of nulls for an empty one', async () => {
  expect(
    await read('empty.parquet', {
      fields: [],
      sample: fixture('columnar/empty.parquet'),
      givesNullRow: true,
    }),
  ).toMatchObject({ filename: [null], s: [null], u: [null] });
});

test('names the column or the value that it cannot read', async () => {
  expect(await read('none.parquet', { fields: [{ source: 'gone' }] })).toMatch(
    /none.parquet has no column 'gone'/,
  );
  expect(await read('none.parquet', { fields: [{ source: 's', type: 'Integer' }] })).toMatch(
    /Row 1 of .*none.parquet, field 's': 'é' is not an Integer/,
  );
});

test.each([
  ['UNCOMPRESSED', ''],
  ['SNAPPY', '.snappy'],
  ['GZIP', '.gz'],
  ['ZSTD', '.zstd'],
  ['LZ4_RAW', '.lz4raw'],
])('writes %s, in parts', async (codec, suffix) => {
  const folder = folderWith();
  const specs = [
    's String',
    'i Integer',
    't Timestamp',
    makeField('m', 'BigNumber', { length: 30, precision: 2 }),
    'g BigNumber',
  ];
  const long = 'é, and again '.repeat(50);
  const rows = [
    [long, 2n ** 63n - 1n, MICROS, Decimal.parse('-12345678901234567890.5'), Decimal.parse('1.25')],
    [],
    ['last'],
  ];
  await runTransform(
    parquetOutput,
    { path: 'out', codec, splitEvery: '2' },
    { input: batchOf(specs, rows), folder },
  );
  expect(readdirSync(folder)).toEqual([1, 2].map((part) => `out-00-000${part}${suffix}.parquet`));
  expect(await read(`${folder}/${readdirSync(folder)[0]}`)).toMatchObject({
    s: [long, null],
    i: [2n ** 63n - 1n, null],
    t: [MICROS, null],
    m: ['-12345678901234567890.50', null],
    g: ['1.25', null],
  });
});

test('refuses a run of values that would fill all memory', () => {
  const header = { data_page_header: { num_values: 3, encoding: 'RLE_DICTIONARY' } };
  const path = [{ element: {} }, { element: { type: 'INT32', repetition_type: 'REQUIRED' } }];
  expect(() => checkRuns(Uint8Array.of(1, 0xfe, 0xff, 0xff, 0xff, 7, 1), header, path)).toThrow(
    'longer than its page',
  );
});

test('refuses a codec that it cannot write', async () => {
  const { failure } = await runTransform(
    parquetOutput,
    { path: 'out', codec: 'LZO' },
    { input: batchOf(['s String'], []) },
  );
  expect(failure.message).toContain('(compression_codec) cannot be LZO');
});

test.each(['null', 'deflate', 'snappy', 'zstandard'])("reads fastavro's %s", async (codec) => {
  const twice = (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, [value, value]]));
  expect(await read(`${codec}.avro`)).toMatchObject({
    s: ['12', null],
    l: [2n ** 53n + 1n, -3n],
    ...twice({
      d: 2.5,
      b: true,
      by: Uint8Array.of(97, 98),
      e: 'B',
      dt: local(2020, 0, 2),
      us: MICROS,
      dec: '12.34',
    }),
    ...twice({ a: '["x","y\\""]', m: '{"k":1}', r: '{"x":1.0,"y":"q"}' }),
  });
});

test('decodes to a String as Hop does, and names a field that the record lacks', async () => {
  const fields = ['a', 'm', 'r', 'b', 'f'].map((source) => ({ source, type: 'String' }));
  const values = await read('null.avro', { fields });
  expect(fields.map(({ source }) => values[source][0])).toEqual([
    '[x, y"]',
    '{k=1}',
    '{"x": 1.0, "y": "q"}',
    'Y',
    '1.1000000238',
  ]);
  expect(await read('null.avro', { fields: [{ source: 'gone' }] })).toContain("The record has no 'gone'");
});
