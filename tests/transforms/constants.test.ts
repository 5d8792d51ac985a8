import { Decimal } from '$lib/data/decimal';
import { constant, dataGrid, getVariable, rowGenerator } from '$lib/transforms/declarations';
import { describe, expect, test, vi } from 'vitest';
import { startFlow } from '../support/engine';
import { batchOf, pipelineOf, runTransform } from '../support/flows';

const typed = [
  { name: 'text', value: 'é' },
  { name: 'none', value: '' },
  { name: 'empty', value: 'unused', emptyString: true },
  { name: 'whole', type: 'Integer', value: '9007199254740993' },
  { name: 'comma', type: 'Number', value: '1.234,5', decimal: ',', grouping: '.' },
  { name: 'exact', type: 'BigNumber', value: '1.5' },
  { name: 'day', type: 'Date', value: '02/01/2020', mask: 'dd/MM/yyyy' },
];
const values = ['é', null, '', 9007199254740993n, 1234.5, new Decimal(15n, 1), Date.UTC(2020, 0, 2)];
const input = batchOf(['text String'], [['a'], ['b']]);

describe('Generate rows', () => {
  test('repeats typed values', async () => {
    expect(
      (
        await runTransform(
          rowGenerator,
          { limit: '${N}', fields: typed },
          { variables: { N: '3' }, batchRows: 2 },
        )
      ).output,
    ).toEqual([values, values, values]);
  });

  test.each([
    [{ limit: '-1' }, 'cannot be -1'],
    [{ limit: 'ten' }, "'Number of rows' must be a whole number, not 'ten'"],
    [{ fields: [{ name: 'n', type: 'Integer', value: 'x' }] }, "Field 'n', value 'x'"],
    [{ fields: [{ name: 'n', type: 'None' }] }, "'n' needs a type"],
  ])('refuses %j', async (settings, message) => {
    expect((await runTransform(rowGenerator, settings)).failure.message).toContain(message);
  });

  test('never ending, gives each row with its time and the one before', async () => {
    const running = startFlow(pipelineOf({ clock: [rowGenerator, { neverEnding: true, interval: '1' }] }));
    await vi.waitFor(() => expect(running.rows('clock').length).toBeGreaterThan(2), { timeout: 30_000 });
    running.stop();
    const [, second, third] = (await running.finished).rows('clock');
    expect(third[1]).toBe(second[0]);
  });
});

describe('Add constants', () => {
  test('adds typed values, and renames a clash', async () => {
    const { output, fields } = await runTransform(constant, { fields: typed }, { input });
    expect(output).toEqual([
      ['a', ...values],
      ['b', ...values],
    ]);
    expect(fields[1].name).toBe('text_1');
  });

  test("reads by Hop's rules for constants", async () => {
    const fields = [
      { name: 'a', type: 'Boolean', value: 'yes' },
      { name: 'b', type: 'Date', value: '2020-13-01', mask: 'yyyy-MM-dd' },
      { name: 'c', type: 'Timestamp', value: '1970-01-01 00:00:01.5', mask: 'dd/MM/yyyy' },
    ];
    expect((await runTransform(constant, { fields }, { input })).output[0]).toEqual([
      'a',
      false,
      Date.UTC(2021, 0, 1),
      1_500_000_000n,
    ]);
  });
});

describe('Data grid', () => {
  const line = (...texts) => ({ items: texts.map((text) => ({ text })) });

  test('gives its lines, with nulls for missing cells', async () => {
    const lines = [line(...typed.map(({ value }) => value ?? '')), line('short')];
    expect((await runTransform(dataGrid, { fields: typed, lines })).output).toEqual([
      values,
      ['short', null, '', null, null, null, null],
    ]);
  });

  test('takes a field with no type as a String', async () => {
    const settings = { fields: [{ name: 's', type: 'None' }], lines: [line('x')] };
    expect(await runTransform(dataGrid, settings)).toMatchObject({
      output: [['x']],
      fields: [{ type: 'String' }],
    });
  });

  test('takes spaces alone as no value', async () => {
    const fields = [{ name: 's' }, { name: 'n', type: 'Integer' }];
    expect((await runTransform(dataGrid, { fields, lines: [line(' ', ' ')] })).output).toEqual([['', null]]);
  });

  test('names the line, field and value that it cannot read', async () => {
    const { failure } = await runTransform(dataGrid, {
      fields: [{ name: 'n', type: 'Integer' }],
      lines: [line('1'), line('x')],
    });
    expect(failure.message).toContain("row 2 (line 2 of the grid), field 'n', value 'x'");
  });
});

describe('Get variables', () => {
  const fields = [
    { name: 'n', type: 'Integer', value: '${N}0' },
    { name: 's', value: ' ${N} ', trim: 'both' },
    { name: 'e', value: '' },
  ];
  const variables = { N: '4' };

  test('makes one row, or adds to each', async () => {
    expect((await runTransform(getVariable, { fields }, { variables })).output).toEqual([[40n, '4', '']]);
    expect((await runTransform(getVariable, { fields }, { variables, input })).output[1]).toEqual([
      'b',
      40n,
      '4',
      '',
    ]);
    expect((await runTransform(getVariable, { fields }, { input: input.slice(0, 0) })).status).toBe(
      'Finished',
    );
  });
});
