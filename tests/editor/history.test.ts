import { compareFlows } from '$lib/editor/history/compare';
import { schemasOf } from '$lib/look/declarations';
import { editNode, renameNode } from '$lib/model/flow/edit';
import { HISTORY_LIMITS, overBudget } from '$lib/storage/history';
import { dummy, restClient, sortRows } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { pipelineOf } from '../support/flows';

const sorting = (...names) => [sortRows, { keys: names.map((name) => ({ name })) }];
const before = pipelineOf({ a: [dummy], sort: sorting('x', 'y'), call: [restClient, { password: 'one' }] }, [
  'a > sort > call',
]);
const changesTo = (after) => {
  const { nodes, hops, differences } = compareFlows(before, after);
  return [
    ...nodes.map(({ node, change }) => `${node.name} ${change}`),
    ...hops.map(({ hop, change }) => `${hop.from}>${hop.to} ${change}`),
    ...differences,
  ].filter((line) => !line.endsWith('same'));
};

test('a move is no change, and a rename is only that', () => {
  expect(changesTo(editNode(before, 'sort', { x: 900, y: 5 }))).toEqual([]);
  expect(changesTo(renameNode(before, 'sort', 'order', schemasOf('pipeline')))).toEqual(['order changed']);
});

test('what was added, removed and changed is told, without secrets', () => {
  const after = pipelineOf(
    { sort: sorting('x', 'z'), call: [restClient, { password: 'two' }], end: sorting() },
    ['sort > call > end'],
  );
  expect(changesTo(after)).toEqual([
    'sort changed',
    'call changed',
    'end added',
    'a removed',
    'call>end added',
    'a>sort removed',
  ]);
  const [sort, call] = compareFlows(before, after).nodes;
  expect(sort.differences).toMatchObject([{ before: ['Field: y'], after: ['Field: z'] }]);
  expect(call.differences).toMatchObject([{ before: ['••••'], after: ['••••'] }]);
});

test('over the budget, versions thin out and the oldest and newest stay', () => {
  let kept = [];
  for (let time = 0; time < 1000; time++) {
    kept.unshift({ path: 'a', time, size: 1, isRun: time % 5 === 4 });
    const excess = overBudget(kept, 'a');
    kept = kept.filter((one) => !excess.includes(one));
  }
  const times = kept.filter(({ isRun }) => !isRun).map(({ time }) => time);
  expect(kept).toHaveLength(HISTORY_LIMITS.versionsOfFile + HISTORY_LIMITS.runsOfFile);
  expect([times[0], times[1], times.at(-1)]).toEqual([998, 997, 0]);
  const large = [3, 2, 1].map((time) => ({
    path: String(time),
    time,
    size: 0.4 * HISTORY_LIMITS.projectBytes,
  }));
  expect(overBudget(large, '3')).toEqual([large[2]]);
});
