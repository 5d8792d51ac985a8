import { buildColumn } from '$lib/data/cells';
import { appendFields, makeField, type Field } from '$lib/data/field';
import { JavaRandom } from '$lib/data/java-random';
import type { Value } from '$lib/data/value';
import { defineTransform } from '$lib/engine/plugin/transform';
import { wholeOr } from '$lib/engine/resolve-settings';
import { choice, table, text } from '$lib/model/settings/setting';
import { Dices } from 'lucide';
import { addOrGive } from './added-values';

interface Kind {
  readonly label: string;
  readonly field: Field;
  draw(random: JavaRandom): Value;
}

function texts(label: string, length: number, draw: Kind['draw']): Kind {
  return { label, field: makeField('', 'String', { length }), draw };
}

/** Hop gives a secret key for that algorithm, which is just so many random bytes. */
function key(algorithm: string, size: number): Kind {
  return texts(`${size} bytes in hexadecimal (${algorithm})`, 100, () =>
    Array.from(crypto.getRandomValues(new Uint8Array(size)), (byte) =>
      byte.toString(16).padStart(2, '0'),
    ).join(''),
  );
}

const KINDS: Readonly<Record<string, Kind>> = {
  'random number': {
    label: 'Number from 0 up to 1',
    field: makeField('', 'Number', { length: 10, precision: 5 }),
    draw: (random) => random.nextDouble(),
  },
  'random integer': {
    label: 'Integer of 32 bits',
    field: makeField('', 'Integer', { length: 10 }),
    draw: (random) => BigInt(random.nextInt()),
  },
  'random string': texts('Up to 13 letters and digits', 13, (random) =>
    random.nextLong().toString(32).replace('-', ''),
  ),
  'random uuid': texts('UUID', 36, () => crypto.randomUUID()),
  'random uuid4': texts('UUID, version 4', 36, () => crypto.randomUUID()),
  'random machmacmd5': key('HmacMD5', 16),
  'random machmacsha1': key('HmacSHA1', 20),
  'random machmacsha256': key('HmacSHA256', 32),
  'random machmacsha384': key('HmacSHA384', 48),
  'random machmacsha512': key('HmacSHA512', 64),
  '': { label: 'Nothing', field: makeField('', 'None'), draw: () => null },
};

export const randomValue = defineTransform({
  type: 'RandomValue',
  name: 'Generate random value',
  category: 'Input',
  tags: ['uuid', 'guid', 'token', 'key', 'chance'],
  icon: Dices,
  help: 'Adds random values to each row. With no incoming hop it gives one row.',
  settings: {
    fields: table('fields/field', {
      label: 'Fields',
      columns: {
        name: text('name', { label: 'New field', role: 'new-field' }),
        kind: choice('type', {
          label: 'Value',
          options: Object.fromEntries(Object.entries(KINDS).map(([code, { label }]) => [code, label])),
          absent: '',
          initial: 'random number',
        }),
      },
    }),
    seed: text('seed', {
      label: 'Seed',
      help: 'With a whole number, every run gives the same numbers and letters. UUIDs and bytes still differ.',
      variables: true,
    }),
  },
  input: 'optional',
  fields: ({ settings, input }) =>
    appendFields(
      input,
      ...settings.fields.map(({ name, kind }) => ({ ...(KINDS[kind] ?? KINDS['']).field, name })),
    ),
  run(context) {
    const random = new JavaRandom(seedOf(context.settings.seed));
    const kinds = context.settings.fields.map(({ kind }) => KINDS[kind]);
    return addOrGive(context, (length) => {
      // Row by row, so that a seed gives the same values in batches of any size.
      const rows = Array.from({ length }, () => kinds.map(({ draw }) => draw(random)));
      return kinds.map(({ field }, index) => buildColumn(field.type, length, (row) => rows[row][index]));
    });
  },
});

function seedOf(text: string): bigint {
  if (text === '') return crypto.getRandomValues(new BigUint64Array(1))[0];
  return wholeOr(text, 0n);
}
