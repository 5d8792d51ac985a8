import { runPipelineTests, start } from '$lib/actions/declarations';
import { abort, dummy, getVariable, rowGenerator, tableInput } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { connectionTo } from '../support/databases';
import { folderWith, runFlow } from '../support/engine';
import { pipelineOf, workflowOf } from '../support/flows';

const dataSet = (name, fields) => ({
  name,
  base_filename: `${name}.csv`,
  dataset_fields: Object.entries(fields).map(([field_name, field_type]) => ({ field_name, field_type })),
});
const use = (transform_name, data_set_name, mappings, field_order = []) => ({
  transform_name,
  data_set_name,
  field_order,
  field_mappings: Object.entries(mappings).map(([transform_field, data_set_field]) => ({
    transform_field,
    data_set_field,
  })),
});

function runTest(golden, changes = {}) {
  const nodes = {
    read: [rowGenerator],
    broken: [abort],
    tag: [getVariable, { fields: [{ name: 'tag', value: '${TAG}' }] }],
    check: [dummy],
    write: [abort],
  };
  const folder = folderWith({
    'p.hpl': pipelineOf(nodes, ['read > broken > tag > check > write']),
    'metadata/dataset/in.json': dataSet('in', { unused: 2, amount: 1 }),
    'metadata/dataset/out.json': dataSet('out', { total: 1, label: 2 }),
    'in.csv': 'unused,amount\n"a,b",2.5\nc,1.0000001\n',
    'out.csv': `total,label\n${golden}`,
    'metadata/unit-test/t.json': {
      pipeline_filename: './p.hpl',
      variableValues: [{ key: 'TAG', value: 'x' }],
      input_data_sets: [use('read', 'in', { n: 'amount' })],
      golden_data_sets: [use('check', 'out', { n: 'total', tag: 'label' }, ['total'])],
      trans_test_tweaks: [
        { tweak: 'BYPASS_TRANSFORM', transformName: 'broken' },
        { tweak: 'REMOVE_TRANSFORM', transformName: 'write' },
      ],
      ...changes,
    },
  });
  return runFlow(
    workflowOf({ Start: [start], test: [runPipelineTests, { tests: [{ name: 't' }] }] }, ['Start > test']),
    { folder },
  );
}

test('passes with input sets, tweaks, variables, mappings and a sort order', async () => {
  const done = await runTest('1,x\n2.5,x\n');
  expect(done.log()).toContain("test - Unit test 't' passed successfully");
  expect(done.status).toBe('Finished');
});

test.each([
  ['1,x\n2.5,X\n', {}, "Row 2, field 'tag' is 'x', and should be 'X'."],
  ['1.00001,x\n2.5,x\n', {}, "Row 1, field 'n' is '1.0000001', and should be '1.00001'."],
  ['1,x\n', {}, '2 rows came, and the golden data set has 1.'],
  ['1,x\nlots,x\n', {}, 'line 3 of'],
  ['1,x\n2.5,x\n', { golden_data_sets: [use('check', 'out', { n: 'total' })] }, "Row 1, field 'n' is '2.5'"],
  ['1,x\n2.5,x\n', { trans_test_tweaks: [] }, "Transform 'broken'"],
  ['1,x\n2.5,x\n', { golden_data_sets: [use('check', 'lost', { n: 'total' })] }, "no data set called 'lost'"],
])('fails on difference %#', async (golden, changes, message) => {
  expect((await runTest(golden, changes)).failure.message).toContain(message);
});

test('a golden data set on a transform that has gone is passed over, with a warning', async () => {
  const golden_data_sets = ['gone', 'check'].map((name) => use(name, 'out', { n: 'total' }, ['total']));
  const done = await runTest('1,x\n2.5,x\n', { golden_data_sets });
  expect(done.status).toBe('Finished');
  expect(done.log().join()).toContain("golden data set on 'gone', which its pipeline lacks");
});

test.each([
  ['real', undefined],
  ['reel', expect.stringContaining("no database connection called 'reel'")],
])("replacing the connection '%s'", async (original_connection, failure) => {
  const read = [tableInput, { connection: 'real', sql: 'SELECT 7 AS n' }];
  const folder = folderWith({
    'p.hpl': pipelineOf({ read, check: [dummy] }, ['read > check']),
    'metadata/rdbms/real.json': { name: 'real', rdbms: { ORACLE: {} } },
    'metadata/rdbms/db.json': connectionTo('sqlite', 'test.db'),
    'metadata/dataset/out.json': dataSet('out', { n: 5 }),
    'out.csv': 'n\n7\n',
    'metadata/unit-test/t.json': {
      pipeline_filename: './p.hpl',
      golden_data_sets: [use('check', 'out', { n: 'n' })],
      database_replacements: [{ original_connection, replacement_connection: 'db' }],
    },
  });
  const nodes = { Start: [start], test: [runPipelineTests, { tests: [{ name: 't' }] }] };
  const done = await runFlow(workflowOf(nodes, ['Start > test']), { folder });
  expect(done.failure?.message).toEqual(failure);
});
