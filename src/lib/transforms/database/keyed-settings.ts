// What the declarations of the transforms that find a table's rows by keys share.
import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import {
  choice,
  flag,
  optionsOf,
  table,
  type ChoiceSetting,
  type FlagSetting,
  type TableSetting,
  type TextSetting,
} from '$lib/model/settings/setting';
import { columnSetting, schemaSetting, tableSetting } from '$lib/formats/sql/settings';
import { fieldSetting, type Mapping } from './writer-settings';

const TESTS = {
  ...optionsOf(['=']),
  '= ~NULL': '=, or both null',
  ...optionsOf(['<>', '<', '<=', '>', '>=', 'LIKE', 'BETWEEN', 'IS NULL', 'IS NOT NULL']),
};

export interface KeyTest extends Mapping {
  readonly test: keyof typeof TESTS;
  readonly upperField?: string;
}

export interface WrittenValue extends Mapping {
  /** Absent means that it is. */
  readonly isUpdated?: boolean;
}

export interface KeyedSettings {
  readonly connection: string;
  readonly schema: string;
  readonly table: string;
  readonly commit: string;
  readonly keys: readonly KeyTest[];
  readonly values?: readonly WrittenValue[];
}

export const KEY_INJECTION = {
  column: 'KEY_LOOKUP',
  test: 'KEY_CONDITION',
  field: 'KEY_STREAM',
  upperField: 'KEY_STREAM2',
};

export const targetSettings = {
  schema: schemaSetting('lookup/schema', { injectionKey: 'SCHEMA_NAME' }),
  table: tableSetting('lookup/table', { injectionKey: 'TABLE_NAME' }),
};

type KeyColumns = Record<'column' | 'field' | 'upperField', TextSetting> & {
  test: ChoiceSetting<KeyTest['test']>;
};

export function keysSetting(injection: Partial<typeof KEY_INJECTION>): TableSetting<KeyColumns> {
  const withField = Object.keys(TESTS).filter((test) => !test.startsWith('IS'));
  return table('lookup/key', {
    label: 'Keys',
    help: 'A row of the table matches when it passes all of these.',
    rowForField: ({ name }) => ({ column: name, field: name }),
    columns: {
      column: columnSetting('field', { required: true, injectionKey: injection.column }),
      test: choice('condition', {
        label: 'Test',
        options: TESTS,
        aliases: { '': '=' },
        injectionKey: injection.test,
      }),
      field: fieldSetting('name', { when: { test: withField }, injectionKey: injection.field }),
      upperField: fieldSetting('name2', {
        label: 'And field',
        when: { test: 'BETWEEN' },
        injectionKey: injection.upperField,
      }),
    },
  });
}

export function valueColumns(column: string, field: string): { column: TextSetting; field: TextSetting } {
  return {
    column: columnSetting('name', { required: true, injectionKey: column }),
    field: fieldSetting('rename', { injectionKey: field }),
  };
}

export function updatedSetting(injectionKey: string): FlagSetting {
  return flag('update', {
    label: 'Update',
    help: 'Otherwise it is only inserted.',
    initial: true,
    injectionKey,
  });
}

export function fieldsOfTest({ test, field, upperField = '' }: KeyTest): string[] {
  return test.startsWith('IS') ? [] : test === 'BETWEEN' ? [field, upperField] : [field];
}

/** A value with no field takes the one that has its column's name. */
export function valuesOf({ values = [] }: KeyedSettings): WrittenValue[] {
  return values.map((value) => ({ ...value, field: value.field || value.column }));
}

export function checkKeyed(settings: KeyedSettings, input: readonly Field[]): readonly Field[] {
  if (settings.keys.length === 0) throw new UserError("'Keys' must be given.");
  if (settings.values?.length === 0) throw new UserError("'Columns' must be given.");
  for (const name of settings.keys.flatMap(fieldsOfTest)) requireField(input, name);
  for (const { field } of valuesOf(settings)) requireField(input, field);
  return input;
}
