// What the declarations of the two transforms that keep a dimension table share.
import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import {
  integer,
  table,
  type IntegerSetting,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { columnSetting } from '$lib/formats/sql/settings';
import { COMMIT_SIZE, fieldSetting, type Mapping } from './writer-settings';

export const KEY_SOURCES = {
  tablemax: "The table's highest key, plus 1",
  sequence: 'A sequence',
  autoinc: 'The database numbers the column',
};

export interface DimensionTable {
  readonly connection: string;
  readonly schema: string;
  readonly table: string;
  readonly keys: readonly Mapping[];
  readonly keyColumn: string;
  readonly keySource: keyof typeof KEY_SOURCES | 'uuid' | 'field';
  readonly sequence: string;
}

export const dimensionCommit: IntegerSetting = integer('commit', { ...COMMIT_SIZE, initial: 100 });

export function cacheSizeSetting(initial: number): IntegerSetting {
  return integer('cache_size', {
    label: 'Cache size',
    help: 'In keys. 0 keeps all, and -1 none.',
    initial,
    advanced: true,
    injectionKey: 'CACHE_SIZE',
  });
}

export function naturalKeys(
  help: string,
  injection: Mapping,
): TableSetting<Record<keyof Mapping, TextSetting>> {
  return table('fields/key', {
    label: 'Keys',
    help,
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      column: columnSetting('lookup', { required: true, injectionKey: injection.column }),
      field: fieldSetting('name', { required: true, injectionKey: injection.field }),
    },
  });
}

export function keyIndexes({ keys }: DimensionTable, input: readonly Field[]): number[] {
  if (keys.length === 0) throw new UserError("'Keys' must be given.");
  return keys.map(({ field }) => requireField(input, field));
}
