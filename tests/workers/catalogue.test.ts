import { addNode } from '$lib/model/flow/edit';
import { newFlow, openFlow, saveFlow } from '$lib/model/flow/flow';
import { injectionKeyOf } from '$lib/model/settings/injection';
import { readSettings } from '$lib/model/settings/read';
import { initialSettings } from '$lib/model/settings/values';
import { standardCatalogue } from '$lib/workers/catalogue';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const REFERENCE = '../shared/reference/settings';

/** Each element that Hop saves: its path, kind, new value and injection key. */
function referenceOf(kind, type) {
  const text = readFileSync(
    `${REFERENCE}/${kind === 'pipeline' ? 'transforms' : 'actions'}/${type}.tsv`,
    'utf8',
  );
  const lines = text
    .split('\n')
    .slice(2)
    .filter((line) => line && !/not saved|nested, as above/.test(line));
  // Hop keeps these groups in lists, of which it uses the first member alone.
  const single = ['HttpPost', 'GetFileNames'].includes(type) ? /(?<=^(lookup|result|filter))\*/ : '';
  return lines.map((line) => line.replace('/(no wrapper)', '').replace(single, '').split('\t'));
}

function withOneRow(schema) {
  const values = initialSettings(schema);
  for (const [name, setting] of Object.entries(schema))
    if (setting.kind === 'table') values[name] = [withOneRow(setting.columns)];
  return values;
}

function paths(schema, prefix = '') {
  return Object.values(schema).flatMap(({ kind, key, columns }) =>
    kind === 'table' ? paths(columns, `${prefix}${key}*/`) : `${prefix}${key}`.replace(/\/$/, ''),
  );
}

describe.each(['pipeline', 'workflow'])('every declaration for a %s', (kind) => {
  const declarations = standardCatalogue.all(kind);

  test.each(declarations)('$type saves and reopens equal', (declaration) => {
    const values = withOneRow(declaration.settings);
    const flow = openFlow(kind, saveFlow(addNode(newFlow(kind, 'new'), declaration, { name: 'it' }, values)));
    expect(readSettings(declaration.settings, flow.nodes[0].element)).toEqual(values);
  });

  test('has an icon of its own', () => {
    const sharing = declarations.filter((one) =>
      declarations.some((other) => other !== one && other.icon === one.icon),
    );
    expect(sharing.map(({ type }) => type)).toEqual([]);
  });

  test.skipIf(!existsSync(REFERENCE)).each(declarations)(
    "$type declares each of Hop's elements",
    ({ type, settings }) => {
      const elements = referenceOf(kind, type).map(([element]) => element);
      const declared = paths(settings);
      expect(
        elements.filter(
          (element) => !declared.some((path) => element === path || element.startsWith(`${path}/`)),
        ),
      ).toEqual([]);
    },
  );
});

function injectionKeys(schema, table?, prefix = '') {
  return Object.values(schema).flatMap((setting) =>
    setting.kind === 'table'
      ? injectionKeys(setting.columns, setting, `${prefix}${setting.key}*/`)
      : [[`${prefix}${setting.key}`.replace(/\/$/, ''), injectionKeyOf(setting, table)]],
  );
}

test.skipIf(!existsSync(REFERENCE)).each(standardCatalogue.all('pipeline'))(
  "$type has Hop's injection keys",
  ({ type, settings }) => {
    const declared = new Map(injectionKeys(settings));
    const wrong = referenceOf('pipeline', type)
      .map(([element, , , key]) => [element, key || element.split('/').at(-1).replace('*', '')])
      .filter(([element, key]) => key !== '-' && declared.has(element) && declared.get(element) !== key);
    expect(wrong).toEqual([]);
  },
);
