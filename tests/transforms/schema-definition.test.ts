import { csvInput, dataSetInput, schemaMapping, textFileOutput } from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../support/batch-sizes';
import { folderWith } from '../support/engine';
import { runTransform } from '../support/flows';

const project = (files) =>
  folderWith({
    'metadata/schema-definition/S.json': {
      fieldDefinitions: [
        { name: 'p', hopType: 'String', trimType: 3 },
        {
          name: 'q',
          hopType: 'Number',
          formatMask: '0.0',
          decimalSymbol: ',',
          groupingSymbol: '.',
          roundingType: 'up',
        },
      ],
    },
    ...files,
  });

describe('a schema definition', () => {
  test('gives CSV file input its fields, on the error hop too', async () => {
    const folder = project({ 'a.csv': 'a;b\n x ;1,5\ny;z\n' });
    const settings = {
      path: 'a.csv',
      separator: ';',
      useSchema: true,
      schema: 'S',
      fields: [{ name: 'stale' }],
    };
    const { output, rows } = await runTransform(csvInput, settings, { folder, errorHop: {} });
    expect([output, rows('rejected')[0].slice(0, 3)]).toEqual([[['x', 1.5]], ['y', null, 1n]]);
  });

  test('gives Text file output its fields', async () => {
    const folder = project();
    const settings = {
      path: 'b.csv',
      separator: ';',
      lineEnd: 'UNIX',
      useSchema: true,
      schema: 'S',
      fields: [{ name: 'stale' }],
    };
    await runOnRows(textFileOutput, settings, ['q Number', 'z String', 'p String'], [[1.21, 'z', ' x ']], {
      folder,
    });
    expect(readFileSync(`${folder}/b.csv`, 'utf8')).toBe('p;q\nx;1,3\n');
  });
});

describe('Schema mapping', () => {
  const map = (pairs) =>
    runOnRows(schemaMapping, { schema: 'S', pairs }, ['a String'], ['1,5', null], { folder: project() });

  test("converts by the schema's format, and leaves the rest null", async () => {
    expect((await map([{ source: 'a', target: 'q' }])).output).toEqual([
      [null, 1.5],
      [null, null],
    ]);
  });

  test('names a field that the schema lacks', async () => {
    expect((await map([{ source: 'a', target: 'z' }])).failure.message).toContain(
      "'S' has no field named 'z'",
    );
  });
});

describe('Data set input', () => {
  const read = (csv) => {
    const dataset_fields = [
      { field_name: 'a', field_type: 2 },
      { field_name: 'n', field_type: 5 },
    ];
    const folder = folderWith({
      'metadata/dataset/D.json': { base_filename: 'd.csv', dataset_fields },
      'd.csv': csv,
    });
    return runTransform(dataSetInput, { dataSet: 'D' }, { folder, batchRows: 1 });
  };

  test('reads by position, with an empty String as one', async () => {
    expect((await read('x,y\n"a,b",1\n,\n')).output).toEqual([
      ['a,b', 1n],
      ['', null],
    ]);
  });

  test('names the line of a bad value', async () => {
    expect((await read('x,y\na,1\nb,z\n')).failure.message).toMatch(/line 3 of .*d\.csv, field 'n'/);
  });
});
