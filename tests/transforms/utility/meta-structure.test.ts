import { dataGrid, metaStructure, dummy, sequence } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { runFlow } from '../../support/engine';
import { pipelineOf } from '../../support/flows';

async function describeRows(settings, lines) {
  const fields = [
    { name: 'a', length: 5, precision: 2 },
    { name: 'd', type: 'Date', mask: 'yyyy' },
  ];
  const nodes = {
    grid: [dataGrid, { fields, lines }],
    count: [sequence, { field: 'n' }],
    pass: [dummy],
    meta: [metaStructure, settings],
  };
  return (await runFlow(pipelineOf(nodes, ['grid > count > pass > meta']))).rows('meta');
}

describe('Metadata structure of stream', () => {
  test('describes each field, and where it was made', async () => {
    expect(await describeRows({ count: true, countField: 'rows' }, [{}, {}])).toEqual([
      [1n, 'a', null, 'String', 5n, -1n, '', 'grid', 2n],
      [2n, 'd', null, 'Date', -1n, -1n, 'yyyy', 'grid', 2n],
      [3n, 'n', null, 'Integer', -1n, 0n, '####0;-####0', 'count', 2n],
    ]);
  });

  test('leaves out what is switched off', async () => {
    const [first] = await describeRows({ position: false, comment: false, mask: false, origin: false }, [{}]);
    expect(first).toEqual(['a', 'String', 5n, -1n]);
  });

  test('gives nothing for no rows', async () => {
    expect(await describeRows({}, [])).toEqual([]);
  });
});
