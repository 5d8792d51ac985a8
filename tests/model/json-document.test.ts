import { editJson, openJson } from '$lib/model/json-document';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('an edit keeps the spacing and the unknown properties', () => {
  const document = openJson(Buffer.from('\ufeff{\r\n  "a" : [ { "b" : 1.0 } ],\r\n  "c" : "x"\r\n}'));
  expect(editJson(document, { ...document.value, c: 'y' }).text).toBe(
    '\ufeff{\r\n  "a" : [ { "b" : 1.0 } ],\r\n  "c" : "y"\r\n}',
  );
});

test('any value can be edited into any other', () => {
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string(),
      fc.integer(),
      fc.constant(null),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('object'),
    ),
    object: fc.dictionary(fc.constantFrom('a', 'b', 'c"'), tie('value'), { noNullPrototype: true }),
  }));
  fc.assert(
    fc.property(object, object, fc.constantFrom(0, 2), (before, after, indent) => {
      expect(
        JSON.parse(editJson(openJson(Buffer.from(JSON.stringify(before, null, indent))), after).text),
      ).toEqual(after);
    }),
    { numRuns: 500 },
  );
});

test('broken JSON is explained by line', () => {
  expect(() => openJson(Buffer.from('{\n"a": 1\n"b": 2}'))).toThrow('line 3: comma expected');
});
