import { pack } from '$lib/data/packing';
import { openFlow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';
import {
  constant,
  dataGrid,
  dummy,
  filterRows,
  injector,
  metaInject,
  rowGenerator,
  selectValues,
} from '$lib/transforms/declarations';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, runFlow } from '../../support/engine';
import { batchOf, pipelineOf, runTransform } from '../../support/flows';

const constants = [
  constant,
  { fields: ['a', 'b', 'c'].map((name) => ({ name, value: name.toUpperCase() })) },
];
const files = {
  't.hpl': pipelineOf({ g: [rowGenerator, { limit: '1' }], c: constants }, ['g > c']),
  'stream.hpl': pipelineOf({ in: [injector], c: constants }, ['in > c']),
  'grid.hpl': pipelineOf({ g: [dataGrid], c: [filterRows] }, ['g > c']),
};
const texts = (...values) =>
  batchOf(
    ['v String'],
    values.map((value) => [value]),
  );
const mapping = (target, key, source, field = 'v') => ({ target, key, source, field });
const injectInto = (mappings, info, settings = {}, folder = folderWith(files)) =>
  runTransform(metaInject, { file: 't.hpl', tapped: 'c', mappings, ...settings }, { info, folder });
const named = ({ fields, output }) =>
  output.map((row) => fields.map(({ name }, index) => `${name}=${row[index]}`).join(' '));

test.each([
  ['the longest source gives the rows', { n: texts('x'), v: texts('1', '2') }, ['x=1 b=2']],
  ["a null leaves the template's value", { n: texts('x', null), v: texts(null, '2') }, ['x=A b=2']],
])('%s', async (_, info, expected) => {
  expect(named(await injectInto([mapping('c', 'name', 'n'), mapping('C', 'nullif', 'v')], info))).toEqual(
    expected,
  );
});

test('a constant fills its column, and a plain setting takes the first row', async () => {
  const mappings = [mapping('c', 'nullif', '', 'K'), mapping('c', 'name', 'n'), mapping('g', 'limit', 'l')];
  expect(named(await injectInto(mappings, { n: texts('x', 'y'), l: texts('2', '9') }))).toEqual([
    'x=K y=K',
    'x=K y=K',
  ]);
});

test('an empty source stops the template from running, unless that is allowed', async () => {
  const info = { l: texts('1'), none: texts() };
  expect((await injectInto([], info)).output).toEqual([]);
  expect((await injectInto([], info, { allowsEmpty: true })).output).toHaveLength(1);
});

test('a mapping that leads nowhere is warned of, and a bad value is refused', async () => {
  const log = (await injectInto([mapping('c', 'nope', '', 'x'), mapping('gone', 'name', '', 'x')], {}))
    .log()
    .join();
  expect(log).toContain('has no setting with the key nope');
  expect(log).toContain("no transform called 'gone'");
  expect((await injectInto([mapping('c', 'length', '', 'long')], {})).failure.message).toContain(
    "'Length' must be a whole number",
  );
});

test('rows stream into the template', async () => {
  const run = await injectInto(
    [],
    { s: texts('1', '2') },
    { file: 'stream.hpl', streamSource: 's', streamTarget: 'in' },
  );
  expect(named(run)).toEqual(['v=1 a=A b=B c=C', 'v=2 a=A b=B c=C']);
});

test("a grid's lines and a condition can be injected", async () => {
  const condition =
    '<condition><leftvalue>p</leftvalue><function>=</function><rightvalue>q</rightvalue></condition>';
  const mappings = [
    mapping('g', 'name', 'n'),
    mapping('g', 'type', '', 'String'),
    mapping('g', 'injectionDatalines', 'l'),
    mapping('g', 'splitter', '', ';'),
    mapping('c', 'CONDITION', '', condition),
  ];
  expect(
    named(await injectInto(mappings, { n: texts('p', 'q'), l: texts('1;2', '3;3') }, { file: 'grid.hpl' })),
  ).toEqual(['p=3 q=3']);
});

test('the injected pipeline can be saved in place of being run', async () => {
  const folder = folderWith(files);
  const run = await injectInto(
    [mapping('g', 'limit', '', '7')],
    {},
    { savedFile: 'new/t.hpl', onlyInjects: true },
    folder,
  );
  expect(run.output).toEqual([]);
  const saved = openFlow('pipeline', readFileSync(`${folder}/new/t.hpl`));
  expect(readSettings(rowGenerator.settings, saved.nodes[0].element).limit).toBe('7');
});

test.each(['Local', 'LocalSingle'])(
  'transforms downstream take the fields that the rows turn out to have, with %s',
  async (engine) => {
    const select = (name) =>
      runFlow(
        pipelineOf(
          {
            names: [dummy],
            inject: [metaInject, { file: 't.hpl', tapped: 'c', mappings: [mapping('c', 'name', 'names')] }],
            pass: [dummy],
            pick: [selectValues, { select: [{ name }] }],
          },
          ['names > inject > pass > pick'],
        ),
        { folder: folderWith(files), engine, substitutes: { names: pack(texts('x', 'y')) } },
      );
    expect((await select('y')).rows('pick')).toEqual([['B']]);
    expect((await select('z')).failure.message).toContain("no field named 'z'. The fields are: x, y.");
  },
);
