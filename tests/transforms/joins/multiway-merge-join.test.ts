import { multiwayMergeJoin } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { grid, named, runEveryWay } from '../../support/any-batching';
import { schemasOf } from '$lib/look/declarations';
import { editNodeSettings, renameNode } from '$lib/model/flow/edit';
import { openFlow, saveFlow } from '$lib/model/flow/flow';
import { readSettings } from '$lib/model/settings/read';

const streams = {
  a: grid('k Integer, a String', ',n; 1,a1; 1,a2; 2,a3; 4,a4'),
  b: grid('k Integer, b String', ',n; 1,b1; 1,b2; 3,b3; 4,b4'),
  c: grid('j Number, c String', ',n; 1,c1; 2,c3; 5,c5'),
};
const MATCHES = ',n,,n,,n; 1,a1,1,b1,1,c1; 1,a2,1,b1,1,c1; 1,a1,1,b2,1,c1; 1,a2,1,b2,1,c1';

function run(kind, keys, info = streams) {
  const settings = { kind, streams: named(...Object.keys(info)), keys: keys.map((fields) => ({ fields })) };
  return runEveryWay(multiwayMergeJoin, settings, { info });
}

test('an inner join gives every combination of a key that all streams have', async () => {
  const { header, lines } = await run('INNER', ['k', 'k', 'j']);
  expect([header, lines]).toEqual([
    'k Integer, a String, k_1 Integer, b String, j Number, c String',
    MATCHES,
  ]);
});

test('an outer join has nulls for the streams that lack a key', async () => {
  expect((await run('FULL OUTER', ['k', 'k', 'j'])).lines).toBe(
    `${MATCHES}; 2,a3,,,2,c3; ,,3,b3,,; 4,a4,4,b4,,; ,,,,5,c5`,
  );
  const info = { b: grid('k Integer'), c: streams.c };
  expect((await run('FULL OUTER', ['k', 'j'], info)).lines).toBe(',,n; ,1,c1; ,2,c3; ,5,c5');
});

test('a key may have several fields, as many in each stream', async () => {
  const info = { a: grid('k Integer, a String', '1,x; 1,y'), b: grid('b String, k String', 'y,1; z,1') };
  expect((await run('INNER', ['k,a', 'k, b'], info)).lines).toBe('1,y,y,1');
  expect((await run('INNER', ['k,a', 'k'], info)).error).toContain('the same number of fields');
  expect((await run('INNER', ['k'], info)).error).toContain("needs a line for the stream 'b'");
});

test("an older file's numbered streams are read, and written, as they are", () => {
  const old = '<transform0>a</transform0><transform1>b</transform1><number_input>2</number_input>';
  const xml = `<pipeline><transform><name>j</name><type>MultiwayMergeJoin</type>${old}</transform><transform><name>a</name></transform></pipeline>`;
  const flow = openFlow('pipeline', new TextEncoder().encode(xml));
  const renamed = renameNode(flow, 'a', 'first', schemasOf('pipeline'));
  const streamsOf = ({ nodes }) => readSettings(multiwayMergeJoin.settings, nodes[0].element).streams;
  expect([streamsOf(flow), streamsOf(renamed)]).toEqual([named('a', 'b'), named('first', 'b')]);
  for (const streams of [named('b'), named('c', 'b', 'a')]) {
    const edited = editNodeSettings(flow, 'j', multiwayMergeJoin.settings, { streams });
    expect(streamsOf(edited)).toEqual(streams);
    expect(new TextDecoder().decode(saveFlow(edited))).toContain(`<number_input>${streams.length}<`);
  }
});
