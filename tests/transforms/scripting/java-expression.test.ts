import { Decimal } from '$lib/data/decimal';
import { Variables } from '$lib/engine/variables';
import { javaExpression, javaFilter } from '$lib/transforms/declarations';
import { compileJava } from '$lib/transforms/scripting/java/compile';
import { expect, test } from 'vitest';
import { batchOf, runTransform } from '../../support/flows';

const input = batchOf(
  ['s String', 'i Integer', 'n Number', 'none Integer', 'g BigNumber'],
  [['Fig tree', 7n, 2.5, null, Decimal.parse('12.50')]],
);
const textOf = (code) =>
  compileJava(`"" + (${code})`, input.fields, new Variables(), 'String').evaluate(input.row(0));
const numbers = batchOf(['i Integer'], [[1n], [0n], [5n]]);

// Expected values are Hop 2.19's.
test.each(
  Object.entries({
    'i / 2 + " " + -i % 4 + " " + i / 2.0 + " " + n / 0': '3 -3 3.5 Infinity',
    '2147483647 + 1 + " " + (i << 62) + " " + (-1 >>> 28)': '-2147483648 -4611686018427387904 15',
    '(int) 3.9e10 + " " + (byte) 200 + (char) 65 + (\'a\' + 1) + " " + (0.1f + 0.2f) + " " + 1e7':
      '2147483647 -56A98 0.3 1.0E7',
    '(i > 9 ? 1 : 2.0) + " " + (none == null ? 0 : none) + none + (i > 9 ? "a" : 1)': '2.0 0null1',
    'i.equals(7) + " " + i.equals(7L) + " " + n.longValue() + " " + Math.round(-2.5) + Math.max(i, n)':
      'false true 2 -27.0',
    's.split(" ")[1] + "a,b,,".split(",").length + s.replaceFirst("e", "x") + s.hashCode()':
      'tree2Fig trxe-876798374',
    'String.format("%05d|%.0f|%-4s|%,d|%x|%e", i, n, "a", 1234567, 255, n)':
      '00007|3|a   |1,234,567|ff|2.500000e+00',
    'g.divide(new java.math.BigDecimal(3), 3, java.math.RoundingMode.DOWN) + " " + g.add(g)': '4.166 25.00',
    'new StringBuffer(s).append(1).reverse() + HopFunctions.nvl("", "x")': '1eert giFx',
  }),
)('%s', (code, expected) => expect(textOf(code)).toBe(expected));

test.each([
  ['none + 1', 'null'],
  ['s.substring(20)', 'no characters from 20'],
  ['s.substring(i)', 'String.substring takes (int) or (int, int), not (Long)'],
  ['g + 1', '+ cannot be applied to BigDecimal and int'],
  ['java.time.LocalDate.now()', 'java.time.LocalDate.now is not supported'],
  ['new java.io.File(s)', 'The class java.io.File is not supported'],
  ['S', "Write 's'"],
])('%s fails', (code, message) => expect(() => textOf(code)).toThrow(message));

test.each([1, 100])('chains expressions and rejects bad rows, in batches of %i', async (batchRows) => {
  const expressions = [
    { name: 'x', code: '10 / i', type: 'Integer', replaces: 'i' },
    { name: 'label', code: '"#" + i', type: 'String' },
  ];
  const run = await runTransform(
    javaExpression,
    { expressions },
    { input: numbers, errorHop: {}, batchRows },
  );
  expect([run.output, run.rows('rejected')]).toEqual([
    [
      [10n, '#10'],
      [2n, '#2'],
    ],
    [[0n, 1n, 'Division by zero', 'i', 'UJE001']],
  ]);
  expect((await runTransform(javaExpression, { expressions }, { input: numbers })).failure).toMatchObject({
    row: 2,
    field: 'i',
  });
});

test('a result of the wrong class stops the run before any row', async () => {
  const { failure } = await runTransform(
    javaExpression,
    { expressions: [{ name: 'o', code: 'i', type: 'Number' }] },
    { input: numbers },
  );
  expect(failure.message).toContain('It gives a Java Long, but the type Number needs a Double');
});

test('the filter keeps rows, or sends them two ways', async () => {
  const options = { input: numbers, variables: { LEAST: '1' } };
  const condition = 'i >= ${LEAST}';
  expect((await runTransform(javaFilter, { condition }, options)).output).toEqual([[1n], [5n]]);
  const run = await runTransform(
    javaFilter,
    { condition, trueTarget: 'yes', falseTarget: 'no' },
    { ...options, targets: ['yes', 'no'] },
  );
  expect([run.rows('yes').flat(), run.rows('no').flat()]).toEqual([[1n, 5n], [0n]]);
});
