import { makeField } from '$lib/data/field';
import { createHash } from 'node:crypto';
import { checkSum } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runOnRows } from '../../support/batch-sizes';

const SPECS = ['a String', makeField('n', 'Number', { mask: '0.000' }), 'b Boolean'];
const sum = async (settings, row) => (await runOnRows(checkSum, settings, SPECS, [row])).last[0];

describe('Add a checksum', () => {
  test.each(['MD5', 'SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'])(
    '%s leaves out formats and nulls',
    async (algorithm) => {
      const settings = { algorithm, prefix: '<', separator: '|', suffix: '>' };
      const digest = (text) => createHash(algorithm.replace('-', '')).update(text).digest('hex');
      expect(await sum(settings, ['é', 2, true])).toBe(digest('<é|2.0|true>'));
      expect(await sum(settings, [null, 2, null])).toBe(digest('<2.0>'));
      expect(await sum(settings, [null, null, null])).toBe(digest('<>'));
      expect(await sum({ algorithm, separator: '|' }, [null, null, null])).toBeNull();
    },
  );

  test.each([
    [{ algorithm: 'CRC32' }, 0xcbf43926n],
    [{ algorithm: 'ADLER32' }, 0x091e01den],
    [{ algorithm: 'MD5', form: 'string' }, '37-249-231-148-50-59-69-56-133-245-24-31-27-98-77-11'],
    [{ algorithm: 'MD5', form: 'binary' }, new Uint8Array(createHash('md5').update('123456789').digest())],
  ])('%j gives the known check value', async (settings, value) => {
    expect(await sum({ ...settings, parts: [{ name: 'a' }] }, ['123456789', 1, true])).toEqual(value);
  });
});
