import { localPath } from '$lib/engine/paths';
import { isSecretName, Variables } from '$lib/engine/variables';
import { expect, test } from 'vitest';

const variables = new Variables({ A: 'a', B: '${A}b', LOOP: '${BACK}', BACK: 'x${LOOP}', MONEY: '$&' });

test.each([
  ['${B} %%A%%', 'ab a'],
  ['${NONE} ${constructor} 100%% ${', '${NONE} ${constructor} 100%% ${'],
  ['$[09,41]', '\tA'],
  ['${MONEY}', '$&'],
])('%s becomes %s', (text, expected) => {
  expect(variables.resolve(text)).toBe(expected);
});

test('a variable that is defined by itself is named', () => {
  expect(() => variables.resolve('${LOOP}')).toThrow('LOOP → BACK → LOOP');
});

test.each([
  ['file:///a%20b/100%/c', '/a b/100%/c'],
  ['file:///C:/a', 'C:/a'],
  ['C:\\a\\b', 'C:/a/b'],
  ['a%20b', 'a%20b'],
])('the path %s is %s', (path, expected) => {
  expect(localPath(path)).toBe(expected);
});

test('another scheme is refused by name', () => {
  expect(() => localPath('s3://bucket/a')).toThrow("'s3:' files are not supported");
});

test('a secret is known by its name, and a sort key or a passenger is not one', () => {
  const secrets = ['DB_PASSWORD', 'HOP_SERVER_PASS', 'db.pwd', 'apiKey', 'AWS_ACCESS_KEY_ID', 'CREDENTIALS'];
  expect([...secrets, 'SORT_KEY', 'PASSENGERS'].filter(isSecretName)).toEqual(secrets);
});
