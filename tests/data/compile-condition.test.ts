import { Batch } from '$lib/data/batch';
import { compileCondition } from '$lib/data/compile-condition';
import { emptyCondition } from '$lib/data/condition';
import { describeCondition } from '$lib/data/describe-condition';
import { makeField } from '$lib/data/field';
import { MIN_SIMD_ROWS } from '$lib/data/simd/machine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { comparison, constant, group } from '../support/conditions';

const TEXTS = ['a', 'b', 'c'].map((name) => makeField(name, 'String'));

function results(condition, rows, fields = TEXTS) {
  return compileCondition(condition, fields)(Batch.fromRows(fields, rows)).join('');
}

test.each([
  ['=', '10001010'],
  ['<>', '01110101'],
  ['<', '00000100'],
  ['<=', '00000110'],
  ['>', '00110001'],
  ['>=', '10111011'],
  ['IS NULL', '11001000'],
  ['IS NOT NULL', '00110111'],
  ['CONTAINS', '00011011'],
  ['STARTS WITH', '00011010'],
  ['ENDS WITH', '00010011'],
  ['REGEXP', '00000010'],
  ['LIKE', '00000010'],
  ['IN LIST', '00000010'],
  ['TRUE', '11111111'],
])('%s gives %s on nulls, empty strings and text', (name, expected) => {
  const rows = [
    [null, null],
    [null, 'a'],
    ['a', null],
    ['a', ''],
    ['', ''],
    ['a', 'é'],
    ['é', 'é'],
    ['éa', 'a'],
  ];
  expect(results(comparison('a', name, 'b'), rows)).toBe(expected);
});

test.each([
  ['LIKE', 'a?c%', ['abc', 'abcd', 'ac', 'Abc'], '1100'],
  ['LIKE', 'a_c', ['abc', 'a_c'], '01'],
  ['REGEXP', '(?i)a\\d++', ['A12', 'a12x'], '10'],
  ['IN LIST', 'a\\;b; c;', ['a;b', 'a', ' c', 'c', ''], '10100'],
])('%s %s', (name, text, values, expected) => {
  expect(
    results(
      comparison('a', name, constant('String', text)),
      values.map((value) => [value]),
    ),
  ).toBe(expected);
});

test('a constant is read by its mask, and text functions see no mask on a number', () => {
  const fields = [makeField('n', 'Integer', { mask: '000' }), makeField('d', 'Date')];
  const met = (...parts) =>
    results(
      comparison(...parts),
      [
        [2n, 0],
        [3n, 86_400_000],
      ],
      fields,
    );
  expect(met('n', '>', constant('Number', '2.4'))).toBe('01');
  expect(met('n', 'IN LIST', constant('String', '2;003'))).toBe('10');
  expect(met('d', '=', constant('Date', '02/01/1970', { mask: 'dd/MM/yyyy' }))).toBe('01');
  expect(met('n', '=', constant('Integer', '2', { isNull: true }))).toBe('00');
});

test.each([
  ['Integer', fc.oneof(fc.bigInt(-2n, 2n), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))],
  ['Number', fc.oneof(fc.constantFrom(0, -0, 1, -1, NaN, Infinity, -Infinity), fc.double())],
])('many rows of %s compare as they do one by one', (type, values) => {
  const fields = ['a', 'b'].map((name) => makeField(name, type));
  const rows = fc.array(fc.tuple(fc.option(values), fc.option(values)), { minLength: MIN_SIMD_ROWS });
  const right = fc.constantFrom('b', constant(type, '1'), constant(type, '', { isNull: true }));
  fc.assert(
    fc.property(rows, fc.constantFrom('=', '<>', '<', '<=', '>', '>='), right, (rows, name, right) => {
      const condition = comparison('a', name, right);
      expect(results(condition, rows, fields)).toBe(
        rows.map((row) => results(condition, [row], fields)).join(''),
      );
    }),
  );
});

const isSet = (name, operator) => comparison(name, 'IS NOT NULL', null, { operator });

test.each([
  ['AND', '0001'],
  ['OR', '0111'],
  ['XOR', '0110'],
  ['AND NOT', '0010'],
  ['OR NOT', '1011'],
  ['NOT', '0011'],
])('%s joins to %s', (operator, expected) => {
  expect(results(group([isSet('a', '-'), isSet('b', operator)]), [[], [null, 'x'], ['x'], ['x', 'x']])).toBe(
    expected,
  );
});

test('operators have no precedence, and the description shows it', () => {
  const condition = group([
    isSet('a', '-'),
    isSet('b', 'OR'),
    comparison('c', '=', constant('String', 'x'), { operator: 'AND' }),
  ]);
  expect(results(condition, [['x'], ['x', null, 'x']])).toBe('01');
  expect(results({ ...condition, negated: true }, [['x'], ['x', null, 'x']])).toBe('10');
  expect(describeCondition(condition)).toBe("(a IS NOT NULL OR b IS NOT NULL) AND c = 'x'");
  expect(describeCondition(comparison('a', '<', 'b', { negated: true }))).toBe('NOT (a < b)');
});

test('a condition that is not filled in is false', () => {
  expect(results({ ...emptyCondition(), negated: true }, [['x']])).toBe('0');
  expect(describeCondition(emptyCondition())).toBe('');
});

test.each([
  [comparison('z', 'IS NULL'), "no field named 'z'"],
  [comparison('a', '='), 'needs a value or a field'],
  [comparison('a', '=', constant('Integer', 'x')), "'x' is not an Integer"],
  [comparison('a', 'REGEXP', constant('String', '(')), 'is not valid'],
])('a fault shows before any row, case %#', (condition, reason) => {
  expect(() => compileCondition(condition, TEXTS)).toThrow(reason);
});
