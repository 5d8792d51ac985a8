import { obscurePassword, revealPassword } from '$lib/model/password';
import { readJsonSettings, writeJsonSettings } from '$lib/model/settings/json';
import { choice, flag, table, text } from '$lib/model/settings/setting';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const schema = {
  engine: choice('engine/*', { label: '', options: { A: 'A', B: 'B' } }),
  size: text('engine/*/size', { label: '', when: { engine: 'A' } }),
  on: flag('on', { label: '' }),
  rows: table('rows', {
    label: '',
    columns: { type: choice('type', { label: '', options: { 1: 'One', 2: 'Two' } }) },
  }),
  names: table('names', { label: '', columns: { name: text('', { label: '' }) } }),
};
const stored = {
  engine: { A: { size: '5', other: 1 } },
  rows: [
    { type: 1, kept: 'x' },
    { type: 2, kept: 'y' },
  ],
  names: ['n'],
  extra: null,
};

test('values that did not change leave the object as it is', () => {
  const values = readJsonSettings(schema, stored);
  expect(values).toEqual({
    engine: 'A',
    size: '5',
    on: false,
    rows: [{ type: '1' }, { type: '2' }],
    names: [{ name: 'n' }],
  });
  expect(writeJsonSettings(schema, stored, values)).toBe(stored);
});

test('a change keeps what the schema does not know, and another plug-in starts afresh', () => {
  const values = {
    ...readJsonSettings(schema, stored),
    size: '6',
    rows: [{ type: '2' }, { type: '2' }],
    names: [{ name: 'm' }],
  };
  const rows = [
    { type: 2, kept: 'x' },
    { type: 2, kept: 'y' },
  ];
  expect(writeJsonSettings(schema, stored, values)).toEqual({
    ...stored,
    engine: { A: { size: '6', other: 1 } },
    rows,
    names: ['m'],
  });
  expect(writeJsonSettings(schema, stored, { ...values, engine: 'B' }).engine).toEqual({ B: {} });
});

test("passwords are hidden in Hop's way", () => {
  expect(obscurePassword('cluster')).toBe('Encrypted 2be98afc86aa7f2e4cb1aa265cd86aac8');
  expect(['${P}', ''].map(obscurePassword)).toEqual(['${P}', 'Encrypted ']);
  expect(['plain', 'Encrypted zz'].map(revealPassword)).toEqual(['plain', '']);
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme' }),
      (password) => revealPassword(obscurePassword(password)) === password,
    ),
  );
});
