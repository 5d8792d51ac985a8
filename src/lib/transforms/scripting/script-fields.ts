// What the JavaScript and Script transforms share: a table of variables that become fields.
import { UserError } from '$lib/data/errors';
import { appendFields, findField, makeField, requireField, type Field } from '$lib/data/field';
import { fieldColumns, valueType } from '$lib/model/settings/common';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import type { ScriptOutput } from './js/run';
import type { Dialect, Tab } from './js/scripts';

export const SCRIPT_ROLES = { '0': 'For each row', '1': 'At the start', '2': 'At the end', '-1': 'Not run' };

export const variableColumns = {
  name: text('name', { label: 'Variable' }),
  rename: text('rename', { label: 'Field name, if another', role: 'new-field' }),
  type: valueType('type', { initial: 'String' }),
  length: fieldColumns.length,
  precision: fieldColumns.precision,
  replace: flag('replace', { label: 'Replace', help: 'Takes the place of the incoming field of that name.' }),
};

type VariableRow = SettingsOf<typeof variableColumns> & { readonly isResult?: boolean };

export function tabsOf(
  scripts: readonly { role: keyof typeof SCRIPT_ROLES; name: string; text: string }[],
): Tab[] {
  const roles = { '0': 'row', '1': 'start', '2': 'end', '-1': 'none' } as const;
  return scripts.map(({ role, name, text }) => ({ role: roles[role], name, text }));
}

export function scriptLayout(
  dialect: Dialect,
  rows: readonly VariableRow[],
  input: readonly Field[],
): { fields: Field[]; outputs: ScriptOutput[] } {
  let fields = [...input];
  const named = rows.filter(({ name }) => name !== '');
  const outputs = named.map(({ name, rename, type, length, precision, replace, isResult }): ScriptOutput => {
    if (type === 'None') throw new UserError(`The field '${rename || name}' needs a type.`);
    const size = { length, precision: type === 'Integer' ? 0 : type === 'String' ? -1 : precision };
    let index = fields.length;
    if (dialect === 'script') {
      // Hop's Script uses the other name only to replace, and adds a field that is not there.
      const field = makeField((replace && rename) || name, type, size);
      if (replace && findField(fields, field.name) >= 0)
        fields[(index = findField(fields, field.name))] = field;
      else fields = appendFields(fields, field);
    } else if (replace) {
      index = requireField(fields, findField(fields, name) >= 0 ? name : rename || name);
      fields[index] = { ...fields[index], type, ...size };
    } else {
      fields = appendFields(fields, makeField(rename || name, type, size));
    }
    return { index, variable: isResult ? undefined : name };
  });
  return { fields, outputs };
}

/** Hop hands fields to a script as objects, which no other value is identical to, and which are never false. */
export function boxedFieldCaveats(tabs: readonly Tab[], input: readonly Field[]): string[] {
  const code = tabs.map(({ text }) => text).join('\n');
  const names = new Map(input.map((field) => [field.name, field]));
  const name = String.raw`(?<![.\p{L}\w])([\p{L}_][\p{L}\w]*)(?![.(\p{L}\w])`;
  const fieldsIn = (pattern: string): (Field | undefined)[][] =>
    Array.from(code.matchAll(new RegExp(pattern, 'gu')), (match) =>
      match.slice(1).map((found) => names.get(found)),
    );
  const affected = [
    ...fieldsIn(String.raw`${name}\s*[=!]==(?!\s*(?:null|undefined))`).flat(),
    ...fieldsIn(String.raw`(?:switch|decode|typeof)[\s(]+${name}`).flat(),
    ...fieldsIn(String.raw`${name}\s*[=!]=\s*${name}`).flatMap(([left, right]) => (right ? [left] : [])),
    ...fieldsIn(String.raw`(?:if\s*\(|!)\s*${name}\s*[)&|]`).flatMap(([field]) =>
      field?.type === 'Boolean' ? [field] : [],
    ),
  ].find(Boolean);
  if (!affected) return [];
  return [
    `The script tests '${affected.name}' by its value. Hop tests an object that holds the value, so its result can differ.`,
  ];
}
