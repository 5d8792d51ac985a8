import { jsonInput, jsonNormalizeInput } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { fieldsAt, readDocument, readDropped } from '../../support/documents';
import { batchOf, runTransform } from '../../support/flows';

const read = (...given) => readDocument(jsonInput, ...given);
const DOCUMENT =
  '{"h":"H","a":[{"i":1,"o":{"z":"a/b"}},{"i":9007199254740993,"n":1.50},{"s":"q"}],"m":[3,1,2]}';

describe('JSON input', () => {
  test('keeps integers exact, and values in the row of their item', async () => {
    const { output } = await read(DOCUMENT, [['$.a[*].i', 'Integer'], '$.a[*].o.z', '$.a[*].o', '$.a.*.n']);
    expect(output).toEqual([
      [1n, 'a/b', '{"z":"a\\/b"}', null],
      [9007199254740993n, null, null, '1.5'],
      [null, null, null, null],
    ]);
  });

  test.each([
    ['$.m[-1]', ['2']],
    ['$.m[1:]', ['1', '2']],
    ["$['m'][0,2]", ['3', '2']],
    ['$.m.length()', ['3']],
    ['$.m.sum()', ['6.0']],
    ['$..o.z', ['a/b']],
    ['$.a[?(@.i > 1 && !@.o)].n', ['1.5']],
    ['$.a[?(@.i == "1" || @.s =~ /Q/i)].s', [null, 'q']],
    ['$.m[?(@ in [1, 2])]', ['1', '2']],
    ['nothing.here', [null]],
  ])('%s gives %j', async (path, values) => {
    expect((await read(DOCUMENT, [path])).output.flat()).toEqual(values);
  });

  test('reads JSON Lines, in UTF-16 too', async () => {
    expect((await read(Buffer.from('\ufeff{"i":1}\r\n\r\n{"i":2}\r\n', 'utf16le'), ['i'])).output).toEqual([
      ['1'],
      ['2'],
    ]);
  });

  test('gives a null, and not the word, from a field of type JSON', async () => {
    const input = batchOf(['j JSON'], [['{"note":null}']]);
    const settings = { fromField: true, sourceField: 'j', dropsSource: true, fields: fieldsAt(['$.note']) };
    expect((await runTransform(jsonInput, settings, { input })).output).toEqual([[null]]);
  });

  test.each([
    ['{"a":\n[1 2]}', ['$.a[*]'], {}, /Line 2 of .*in.txt.*not JSON/],
    ['['.repeat(2000), ['$'], {}, /1000 levels/],
    [DOCUMENT, ['$.h', '$.m[*]'], {}, /same number/],
    [DOCUMENT, ['$.a[*].zz'], { allowMissing: false }, /'f0' finds no value/],
    [DOCUMENT, ['$.a[?(@.i ~ 1)]'], {}, /not a JSONPath/],
    ['[99999999999999999999]', [['$[*]', 'Integer']], {}, /not an Integer/],
  ])('refuses fault %#', async (json, paths, settings, message) => {
    expect((await read(json, paths, settings)).failure.message).toMatch(message);
  });

  test('sends the row of a bad document down the error hop', async () => {
    const input = batchOf(['j String'], [['{"a":1}'], ['<html>'], ['{"a":3}']]);
    const run = await runTransform(
      jsonInput,
      { fromField: true, sourceField: 'j', fields: fieldsAt(['a']) },
      { input, errorHop: {} },
    );
    expect([run.output.map((row) => row[1]), run.rows('rejected')]).toEqual([
      ['1', '3'],
      [['<html>', 1n, expect.stringContaining('row 2'), 'j', 'JsonInput001']],
    ]);
  });

  test('sets itself up from a file that is longer than its sample', async () => {
    const items = Array.from({ length: 30_000 }, (_, id) => ({
      id,
      'a b': { zip: '007' },
      ok: true,
      pad: ' '.repeat(50),
    }));
    const { guessed, output } = await readDropped(jsonInput, JSON.stringify({ tags: [1], items }));
    expect(guessed.fields[1].path).toBe("$.items[*]['a b'].zip");
    expect([output.length, output.at(-1).slice(0, 3)]).toEqual([30_000, [29_999n, '007', true]]);
  });
});

describe('JSON normalize input', () => {
  const flat = (paths, settings) =>
    readDocument(jsonNormalizeInput, '[{"o":{"x":{"y":1}},"l":[{"b":2}]}]', paths, settings);

  test('flattens to the depth that it is told', async () => {
    expect((await flat(['o.x.y', 'l'])).output).toEqual([['1', '[{"b":2}]']]);
    expect(
      (await flat(['o_x', 'l_b'], { maxDepth: 1, separator: '_', arrays: 'SINGLE_ELEMENT' })).output,
    ).toEqual([['{"y":1}', '2']]);
  });

  test('refuses what its settings rule out', async () => {
    expect((await flat(['l'], { arrays: 'ERROR' })).failure.message).toContain("'l' is a list");
    expect((await flat(['z'], { allowMissing: false })).failure.message).toContain("lacks 'z'");
  });
});
