import { javaClass, javascript, script } from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const numbers = batchOf(['n Integer'], [[1n], [2n], [3n]]);

/** `outputs` is such as `'total Integer, label String'`. */
function run(text, outputs = '', { start, end, declaration = javascript, settings, ...options } = {}) {
  const scripts = [text, start, end].flatMap((code, role) =>
    code ? [{ role: `${role}`, name: `s${role}`, text: code }] : [],
  );
  const fields = outputs
    .split(', ')
    .filter(Boolean)
    .map((output) => output.split(' '))
    .map(([name, type, replace]) => ({ name, type, replace: !!replace }));
  return runTransform(declaration, { scripts, fields, ...settings }, { input: numbers, ...options });
}

describe('JavaScript', () => {
  test.each([1, 100])(
    'keeps variables from row to row and from the start script, in batches of %i',
    async (batchRows) => {
      const text =
        'var total; total = (total || base) + n; const twice = double(n); let half = n / 2; loose = "#" + n';
      const start = 'var base = 10; function double(x) { return 2 * x }';
      const { output } = await run(text, 'total Integer, twice Integer, half Integer, loose String', {
        start,
        batchRows,
      });
      expect(output).toEqual([
        [1n, 11n, 2n, 0n, '#1'],
        [2n, 13n, 4n, 1n, '#2'],
        [3n, 16n, 6n, 1n, '#3'],
      ]);
    },
  );

  test('passes every type through, whatever the field is called', async () => {
    const specs = [
      'preço Number',
      'a b',
      'id Integer',
      'day Date',
      'at Timestamp',
      'ok Boolean',
      'raw Binary',
    ];
    const input = batchOf(specs.with(1, { name: 'a b', type: 'String', length: -1, precision: -1 }), [
      [NaN, 'é\0\x01', 2n ** 62n + 1n, 5, 1_000_000_007n, false, Uint8Array.of(200)],
      specs.map(() => null),
    ]);
    const text = 'var o0 = preço, o1 = this["a b"], o2 = id, o3 = day, o4 = at, o5 = ok, o6 = raw';
    const { output } = await run(text, input.fields.map(({ type }, at) => `o${at} ${type}`).join(', '), {
      input,
    });
    expect(output).toEqual(input.rows().map((row) => [...row, ...row]));
  });

  test('tells empty text from null, and replaces a field', async () => {
    const { output } = await run('n = [null, "", "é"][n - 1]', 'n String replace');
    expect(output).toEqual([[null], [''], ['é']]);
  });

  test.each([
    ['pipeline_Status = n == 2 ? SKIP_PIPELINE : CONTINUE_PIPELINE', [1n, 3n], true],
    ['if (n == 2) pipeline_Status = SKIP_PIPELINE', [1n, 2n, 3n], true],
    ['pipeline_Status = n == 2 ? ABORT_PIPELINE : CONTINUE_PIPELINE', [1n], true],
    ['pipeline_Status = n == 2 ? ERROR_PIPELINE : CONTINUE_PIPELINE', [1n], false],
  ])('%s', async (text, kept, succeeds) => {
    const { output, failure } = await run(text);
    expect([output.flat(), !failure]).toEqual([kept, succeeds]);
  });

  test('puts rows of its own, from the end script too', async () => {
    const text =
      'var tag = "kept"; if (n == 2) { var copy = createRowCopy(getOutputRowMeta().size()); copy[1] = "put"; putRow(copy) }';
    const { output } = await run(text, 'tag String', { end: 'putRow([new java.lang.Long(9), "end"])' });
    expect(output).toEqual([
      [1n, 'kept'],
      [2n, 'put'],
      [2n, 'kept'],
      [3n, 'kept'],
      [9n, 'end'],
    ]);
  });

  test('names the line and row of a fault, or sends the row down the error hop', async () => {
    const text = 'var o = n;\nif (n == 2) null.size;\nif (n == 3) throw "three"';
    const { failure, output } = await run(text, 'o Integer', { start: '1;\n2' });
    expect([failure.row, output]).toEqual([2, [[1n, 1n]]]);
    expect(failure.message).toContain("Line 2 of the script 's0': TypeError");
    const handled = await run(text, 'o Integer', { errorHop: {} });
    expect(handled.rows('rejected').map(([n]) => n)).toEqual([2n, 3n]);
    expect((await run('var o = "x"', 'o Integer')).failure).toMatchObject({ row: 1, field: 'o' });
  });

  test.each([
    ['new java.io.File("a")', 'java.io.File is not supported'],
    ['Java.type("java.net.URL")', 'java.net.URL is not supported'],
    ['java.lang.System.exit(1)', 'java.lang.System.exit is not supported'],
    ['\nfireToDB("a", "b")', "Line 2 of the script 's0': fireToDB is not supported"],
    ['var x = <a/>', 'E4X'],
    ['if (', 'Unexpected token'],
  ])('refuses %j before any row', async (text, message) => {
    expect((await run(text, '', { input: numbers.slice(0, 0) })).failure.message).toContain(message);
  });

  test('reaches nothing of the host, and is held to its memory and stack', async () => {
    const reach =
      'var o = trim.constructor("return [typeof process, typeof fetch, typeof indexedDB, typeof require]")().join()';
    expect((await run(reach, 'o String')).output[0][1]).toBe('undefined,undefined,undefined,undefined');
    const greedy = await run('var all = []; for (;;) all.push(new ArrayBuffer(5e7))', '', { errorHop: {} });
    expect(greedy.failure.message).toContain('512 MB');
    expect((await run('function f() { f() } f()')).failure.message).toMatch(
      /stack overflow|nests too deeply/,
    );
    expect(
      (await run('function f(k) { return k && 1 + f(k - 1) } var o = f(500)', 'o Integer')).output[0][1],
    ).toBe(500n);
  });

  // Expected values are Hop 2.19's.
  test.each(
    Object.entries({
      'lpad(5, "xy", 4) + rpad("a", "-", 2) + trim(null)': 'xyxy5a-null',
      'substr("abcdef", 2, 3) + initCap("o\'x wORLD-y")': "cdeO'x World-Y",
      'replace("a.b c", "(a)", "$1$1", "\\\\s", "_", "b", "B")': 'aa.B_c',
      'str2RegExp("12", "(\\\\d)(\\\\d)")[1] + isRegExp("abc", "x", "a.*")': '22',
      'num2str(1234.5, "#,##0.00", "de") + " " + str2num("1,234.5x") + " " + trunc(-2.7)':
        '1.234,50 1234.5 -3',
      'decode("z", "b", 1, 9) + escapeHtml("<é") + LuhnCheck("4111111111111111")': '9&lt;&eacute;true',
      'date2str(dateAdd(d, "wd", 4), "EEEE d", "de") + date2str(truncDate(d, 4), " yyyy-MM-dd HH")':
        'Montag 11 2024-03-01 00',
      '[month(d), week(d), quarter(d), getDayNumber(d, "y"), d.getYear()].join()': '2,10,1,65,124',
      '["m", "d", "wd"].map((unit) => dateDiff(str2date("2022-12-31 23", "yyyy-MM-dd HH"), d, unit)).join()':
        '15,429,307',
      '"a".equalsIgnoreCase("A") + new java.lang.StringBuilder("ab").reverse().toString() + "abc".length()':
        'trueba3',
      'new java.lang.String(java.util.Base64.getDecoder().decode("w6k="), "UTF-8")': 'é',
      'java.text.Normalizer.normalize("é", java.text.Normalizer.Form.NFD).replaceAll("\\\\p{M}", "")': 'e',
      'getInputRowMeta().getValueMeta(0).getTypeDesc() + rowMeta.getString(row, 0) + _transform_.getTransformName()':
        'Integer1subject',
      '(setVariable("A", 5, "r"), getVariable("A", "") + getVariable("B", "none"))': '5none',
      '(function () { var all = ""; for each (var x in { a: 1, b: 2 }) all += x; return all })()': '12',
    }),
  )('%s', async (expression, expected) => {
    const { output, failure } = await run(
      `var d = str2date("2024-03-05 10", "yyyy-MM-dd HH"), o = ${expression}`,
      'o String',
    );
    expect(failure?.message ?? output[0][1]).toBe(expected);
  });

  test('works with files, and loads scripts from them', async () => {
    const folder = folderWith({ 'lib.js': 'function mark(x) { return "<" + x + ">" }' });
    const text = 'appendToFile("log/a.txt", mark(n)); var size = getFileSize("log/a.txt")';
    const { output } = await run(text, 'size Integer', {
      folder,
      start: 'LoadScriptFile("lib.js")',
      end: 'moveFile("log/a.txt", "b.txt", false)',
    });
    expect([output.map(([, size]) => size), readFileSync(`${folder}/b.txt`, 'utf8')]).toEqual([
      [3n, 6n, 9n],
      '<1><2><3>',
    ]);
  });

  test.each([
    'var k; k = (k || 0) + n; var o = `${k}:` + lpad(n / 2, "0", 4) + replace("a1", "\\\\d", n) + /1/g.test(n)',
    'var o = "", parts = "a b".split(/ /); for (let i = 0; i < 9; i++) { if (i == 1) continue; if (i > n) break; o += parts[i] + i-- + ++i }',
    'var k = [k, -0][0] || ""; k += n; var o = k + (n == 2 ? "x".padEnd(20000).length : (n / 3).toFixed(2))',
    'var k; k = (k || 0) + 1; var o = n == 2 ? k.length.length : k',
    'if (n > 1) pipeline_Status = SKIP_PIPELINE; var o = n == 2 ? n.toString() : typeof n',
    'var i = 7, o = find("abc", n) + i + depth(n); function find(s, at) { for (var i = 0; i < 9; i++) if (i == at) return s[i] + i } function depth(k) { return k < 3 ? k : depth(k - 1) }',
    'var key = "constructor", o = typeof "a"[key]',
  ])('gives the same with and without the sandbox: %s', async (text) => {
    // A start script sends every row to the sandbox.
    const [plain, confined] = await Promise.all(
      [undefined, ';'].map((start) => run(text, 'o String', { start, errorHop: {} })),
    );
    expect(plain.output.length).toBeGreaterThan(1);
    expect([plain.output, plain.rows('rejected')]).toEqual([confined.output, confined.rows('rejected')]);
  });

  test('names and masks its fields as Hop does, which differs for Script', () => {
    const input = [{ name: 'n', type: 'Number', mask: '#.#' }];
    const fields = [
      { name: 'a', rename: 'b', type: 'String' },
      { name: 'c', rename: 'n', type: 'Integer', replace: true },
    ];
    const shapeOf = (declaration) =>
      declaration
        .fields({ settings: { fields, language: 'js' }, input })
        .map(({ name, type, mask }) => [name, type, mask]);
    expect(shapeOf(javascript)).toEqual([
      ['n', 'Integer', '#.#'],
      ['b', 'String', undefined],
    ]);
    expect(shapeOf(script)).toEqual([
      ['n', 'Integer', undefined],
      ['a', 'String', undefined],
    ]);
  });

  test('warns where Hop would compare objects', () => {
    const caveats = (text) => javascript.caveats({ scripts: [{ role: '0', text }] }, numbers.fields);
    expect(['n === 1', 'switch (n) {}', 'n == 1', 'n === null'].map((text) => caveats(text).length)).toEqual([
      1, 1, 0, 0,
    ]);
  });
});

describe('Script', () => {
  test('gives the last value, the row before, and its own status', async () => {
    const text =
      'pipeline_status = rowNumber == 1 ? SKIP_PIPELINE : CONTINUE_PIPELINE; previousRow && n * previousRow[0]';
    const settings = { fields: [{ name: 'product', type: 'Integer', isResult: true }] };
    expect((await run(text, '', { declaration: script, settings })).output).toEqual([
      [2n, 2n],
      [3n, 6n],
    ]);
  });

  test.each(['Groovy', 'python'])('refuses %s by name', async (language) => {
    const { failure } = await run('def a = 1', '', { declaration: script, settings: { language } });
    expect(failure.message).toContain(`${language} is not supported`);
  });
});

test('a Java class is refused before the run', async () => {
  const { failure, output } = await runTransform(javaClass, {}, { input: numbers });
  expect([failure.message, output]).toEqual([expect.stringContaining('needs a Java virtual machine'), []]);
});
