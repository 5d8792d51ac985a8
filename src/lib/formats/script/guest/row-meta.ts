// Hop's description of a row, as scripts ask it. See bridge.ts for the rule of this folder.
import type { Field } from '$lib/data/field';
import type { Bridge, Globals, Loose } from './bridge';

export interface FieldInfo extends Field {
  readonly typeId: number;
}

export type RowMetaMaker = (fields: readonly FieldInfo[]) => Globals;

export function rowMetaMaker({ call, closed, list, reader, writer }: Bridge): RowMetaMaker {
  const getters = {
    String: 'String',
    Integer: 'Integer',
    Number: 'Number',
    BigNumber: 'BigNumber',
    Date: 'Date',
    Boolean: 'Boolean',
  } as const;

  function valueMeta(field: FieldInfo): Globals {
    const members: Globals = {
      name: field.name,
      getName: () => field.name,
      getType: () => field.typeId,
      getTypeDesc: () => field.type,
      getLength: () => field.length,
      getPrecision: () => field.precision,
      getConversionMask: () => field.mask || null,
      isNumeric: () => /Integer|Number/.test(field.type),
      isNull: (value: Loose) => value === null || value === undefined || value === '',
      toString: () => `${field.name} ${field.type}`,
    };
    const write = writer(field.type, field.name);
    for (const type of Object.values(getters)) {
      members[`is${type}`] = () => field.type === type || (type === 'Date' && field.type === 'Timestamp');
      members[`get${type}`] = (value: Loose) => reader(type)(call('convert', field, write(value), type));
    }
    return closed('valueMeta', members);
  }

  return (fields) => {
    const made: Globals[] = [];
    const metaAt = (index: number): Loose =>
      fields[index] ? (made[index] ??= valueMeta(fields[index])) : null;
    const indexOfValue = (name: string): number =>
      fields.findIndex((field) => field.name.toLowerCase() === String(name).toLowerCase());
    const members: Globals = {
      indexOfValue,
      size: () => fields.length,
      isEmpty: () => fields.length === 0,
      getFieldNames: () => fields.map(({ name }) => name),
      getValueMeta: metaAt,
      getValueMetaList: () => list(fields.map((_, index) => metaAt(index))),
      searchValueMeta: (name: string) => metaAt(indexOfValue(name)),
      isNull: (row: Loose[], index: number) => metaAt(index).isNull(row[index]),
      clone: () => members,
    };
    for (const type of Object.values(getters)) {
      members[`get${type}`] = (row: Loose[], which: Loose, otherwise: Loose = null) => {
        const index = typeof which === 'number' ? which : indexOfValue(which);
        if (!fields[index]) throw new Error(`There is no field '${which}'`);
        return metaAt(index)[`get${type}`](row[index]) ?? otherwise;
      };
    }
    return closed('rowMeta', members);
  };
}
