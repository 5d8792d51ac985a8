import { appendFields, makeField, requireField } from '$lib/data/field';
import { defineTransform } from '$lib/engine/plugin/transform';
import { choice, table, text, type SettingsOf } from '$lib/model/settings/setting';
import { Hash } from 'lucide';

const DIGESTS = ['MD5', 'SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'];

const settings = {
  result: text('resultfieldName', {
    label: 'New field',
    role: 'new-field',
    initial: 'checksum',
    variables: true,
    required: true,
    injectionKey: 'RESULT_FIELD',
  }),
  algorithm: choice('checksumtype', {
    label: 'Algorithm',
    help: 'CRC32 and Adler-32 give an Integer.',
    options: {
      CRC32: 'CRC32',
      ADLER32: 'Adler-32',
      MD5: 'MD5',
      'SHA-1': 'SHA-1',
      'SHA-256': 'SHA-256',
      'SHA-384': 'SHA-384',
      'SHA-512': 'SHA-512',
    },
    aliases: { sha1: 'SHA-1', sha256: 'SHA-256', sha384: 'SHA-384', sha512: 'SHA-512' },
    injectionKey: 'TYPE',
  }),
  form: choice('resultType', {
    label: 'Result',
    options: { string: 'Decimal bytes, as 212-29-140', hexadecimal: 'Hexadecimal', binary: 'Binary' },
    initial: 'hexadecimal',
    when: { algorithm: DIGESTS },
    injectionKey: 'RESULT_TYPE',
  }),
  parts: table('fields/field', {
    label: 'Fields',
    help: "With none listed, all count. Nulls are left out, so nulls alone give a null. Formats are ignored. A Date counts as in 'Thu Jan 02 00:00:00 UTC 2020', so by the time zone.",
    columns: { name: text('name', { label: 'Field', role: 'input-field', injectionKey: 'FIELD_NAME' }) },
    rowForField: ({ name }) => ({ name }),
  }),
  separator: text('separator', {
    label: 'Separator',
    help: "Without one, 'ab' and 'c' have the checksum of 'a' and 'bc'.",
    variables: true,
    injectionKey: 'SEPARATOR',
  }),
  prefix: text('prefix', {
    label: 'Before the values',
    variables: true,
    advanced: true,
    injectionKey: 'PREFIX',
  }),
  suffix: text('suffix', {
    label: 'After the values',
    variables: true,
    advanced: true,
    injectionKey: 'SUFFIX',
  }),
};

export type CheckSumSettings = SettingsOf<typeof settings>;

export const checkSum = defineTransform({
  type: 'CheckSum',
  name: 'Add a checksum',
  category: 'Transform',
  tags: ['hash', 'md5', 'sha', 'crc', 'digest', 'hash key', 'change detection'],
  icon: Hash,
  help: 'Adds a checksum or hash of some fields.',
  settings,
  errorHop: true,
  fields({ settings, input }) {
    for (const { name } of settings.parts) requireField(input, name);
    const { result, algorithm, form } = settings;
    if (!DIGESTS.includes(algorithm)) return appendFields(input, makeField(result, 'Integer'));
    return appendFields(
      input,
      form === 'binary' ? makeField(result, 'Binary', { precision: 0 }) : makeField(result, 'String'),
    );
  },
  run: async (context) => (await import('./check-sum-run')).addCheckSums(context),
});
