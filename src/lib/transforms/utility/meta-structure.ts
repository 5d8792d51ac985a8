import { Batch } from '$lib/data/batch';
import { appendFields, isNumeric, makeField, type Field } from '$lib/data/field';
import { printPattern } from '$lib/data/field-masks';
import type { Value } from '$lib/data/value';
import { writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, text, type Schema, type Settings } from '$lib/model/settings/setting';
import { TableProperties } from 'lucide';

interface Trait {
  readonly label: string;
  readonly type: 'String' | 'Integer';
  readonly switchKey: string;
  readonly nameKey: string;
  readonly name: string;
  valueOf(field: Field, index: number, rows: number): Value;
}

function trait(
  label: string,
  stem: string,
  name: string,
  type: Trait['type'],
  valueOf: Trait['valueOf'],
): Trait {
  const nameKey = stem === 'Fieldname' ? 'fieldFieldname' : `${stem.toLowerCase()}Fieldname`;
  return { label, type, switchKey: `include${stem}Field`, nameKey, name, valueOf };
}

const TRAITS: Readonly<Record<string, Trait>> = {
  position: trait('Position', 'Position', 'Position', 'Integer', (_, index) => BigInt(index + 1)),
  name: trait('Field name', 'Fieldname', 'Fieldname', 'String', ({ name }) => name),
  comment: trait('Comment', 'Comments', 'Comments', 'String', ({ comment }) => comment ?? null),
  type: trait('Type', 'Type', 'Type', 'String', ({ type }) => type),
  length: trait('Length', 'Length', 'Length', 'Integer', ({ length }) => BigInt(length)),
  precision: trait('Precision', 'Precision', 'Precision', 'Integer', ({ type, precision }) =>
    BigInt(type === 'String' || type === 'Boolean' ? -1 : type === 'Integer' ? 0 : precision),
  ),
  mask: trait(
    'Format',
    'Mask',
    'FormatMask',
    'String',
    (field) => field.mask ?? (isNumeric(field.type) ? printPattern(field) : null),
  ),
  origin: trait('Origin', 'Origin', 'Origin', 'String', ({ origin }) => origin || null),
  count: {
    label: 'Number of rows',
    type: 'Integer',
    switchKey: 'outputRowcount',
    nameKey: 'rowcountField',
    name: 'Rows',
    valueOf: (_field, _index, rows) => BigInt(rows),
  },
};

const entries = Object.entries(TRAITS);

const settings: Schema = Object.fromEntries([
  ...entries.map(([id, { label, switchKey }]) => [
    id,
    flag(switchKey, { label, absent: true, initial: id !== 'count' }),
  ]),
  ...entries.map(([id, { label, nameKey, name }]) => [
    `${id}Field`,
    text(nameKey, {
      label: `Field for the ${label.toLowerCase()}`,
      role: 'new-field',
      absent: name,
      when: { [id]: true },
      advanced: true,
    }),
  ]),
]);

export const metaStructure = defineTransform({
  type: 'TransformMetaStructure',
  name: 'Metadata structure of stream',
  category: 'Utility',
  tags: ['describe', 'schema', 'field names', 'columns', 'layout'],
  icon: TableProperties,
  help: 'Reads all rows, and then gives a row that describes each incoming field. With no rows it gives none.',
  settings,
  readsOrigins: true,
  fields: ({ settings }) =>
    appendFields(
      [],
      ...chosen(settings).map(([id, { type, name }]) =>
        makeField((settings[`${id}Field`] as string) || name, type),
      ),
    ),
  async run(context) {
    const { settings, input, outputFields } = context;
    let count = 0;
    for await (const { length } of input.borrow()) count += length;
    if (count === 0) return;
    const rows = input.fields.map((field, index) =>
      chosen(settings).map(([, { valueOf }]) => valueOf(field, index, count)),
    );
    await writeInPieces(context, Batch.fromRows(outputFields, rows));
  },
});

function chosen(settings: Settings): [string, Trait][] {
  return entries.filter(([id]) => settings[id]);
}
