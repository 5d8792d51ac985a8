// Get variables: a row of the output fields for each variable of the scripts that has none yet.
import { findField, type Field, type ValueType } from '$lib/data/field';
import { readScript } from '$lib/formats/script/source';
import type { Settings, TableSetting } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import type { AnyNode } from 'acorn';

const RESULTS: readonly (readonly [RegExp, ValueType])[] = [
  [/^(Date|str2date|dateAdd|truncDate|getFiscalDate|getNextWorkingDay)$/, 'Date'],
  [
    /^(length|parseInt|(lastI|i)ndexOf|year|month|week|quarter|dateDiff|getDayNumber|getTime|getFileSize)$/,
    'Integer',
  ],
  [/^(Number|parseFloat|str2num|abs|ceil|floor|round|trunc|sqrt|pow|min|max|random)$/, 'Number'],
  [/^(is(?!RegExp)[A-Z]\w*|test|includes|startsWith|endsWith|equals\w*|fileExists|LuhnCheck)$/, 'Boolean'],
];
const LITERALS: Readonly<Record<string, ValueType>> = { number: 'Number', boolean: 'Boolean' };

/** A guess, from what the variable is first given. */
function typeOf(node: AnyNode | undefined, typeNamed: (name: string) => ValueType | undefined): ValueType {
  const resultOf = (name: string): ValueType => RESULTS.find(([names]) => names.test(name))?.[1] ?? 'String';
  switch (node?.type) {
    case 'Literal':
      return LITERALS[typeof node.value] ?? 'String';
    case 'Identifier':
      return typeNamed(node.name) ?? 'String';
    case 'CallExpression':
    case 'NewExpression':
      return node.callee.type === 'Identifier' ? resultOf(node.callee.name) : typeOf(node.callee, typeNamed);
    case 'MemberExpression':
      return resultOf((node.property as { name?: string }).name ?? '');
    case 'UnaryExpression':
      return node.operator === '!' ? 'Boolean' : 'Number';
    case 'ConditionalExpression':
      return typeOf(node.consequent, typeNamed);
    case 'LogicalExpression':
      return typeOf(node.right, typeNamed);
    case 'BinaryExpression':
      if (/^([<>]=?|[=!]==?|in\w*)$/.test(node.operator)) return 'Boolean';
      return node.operator === '+' &&
        [node.left, node.right].some((side) => typeOf(side, typeNamed) === 'String')
        ? 'String'
        : 'Number';
    default:
      return 'String';
  }
}

/** Throws `CodeError` for a script that cannot be read. */
export function withVariableRows(
  table: TableSetting,
  rows: readonly Settings[],
  scripts: readonly string[],
  fields: readonly Field[],
): Settings[] {
  const types = new Map<string, ValueType>();
  const typeNamed = (name: string): ValueType | undefined =>
    fields.find((field) => field.name === name)?.type ?? types.get(name);
  for (const [name, value] of scripts.flatMap((text) => [...readScript(text).variables])) {
    if (!/^pipeline_status$/i.test(name) && !/Function|Object|Array/.test(value?.type ?? ''))
      types.set(name, typeNamed(name) ?? typeOf(value, typeNamed));
  }
  const added = [...types]
    .filter(([name]) => !rows.some((row) => row.name === name))
    .map(([name, type]) => ({
      ...initialSettings(table.columns),
      name,
      type,
      replace: findField(fields, name) >= 0,
    }));
  return [...rows, ...added];
}
