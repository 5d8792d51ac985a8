import { addNode } from '$lib/model/flow/edit';
import { newFlow, openFlow, saveFlow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import { initialSettings } from '$lib/model/settings/values';
import { standardCatalogue } from '$lib/workers/catalogue';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const REFERENCE = '../shared/reference/settings';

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
      const lines = readFileSync(
        `${REFERENCE}/${kind === 'pipeline' ? 'transforms' : 'actions'}/${type}.tsv`,
        'utf8',
      )
        .trim()
        .split('\n')
        .slice(2);
      const elements = lines
        .filter((line) => !line.includes('not saved'))
        .map((line) => line.split('\t')[0].replace('/(no wrapper)', ''));
      const declared = paths(settings);
      expect(
        elements.filter(
          (element) => !declared.some((path) => element === path || element.startsWith(`${path}/`)),
        ),
      ).toEqual([]);
    },
  );
});
