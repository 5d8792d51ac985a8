import { emptyMetrics } from '$lib/engine/pipeline/copy-state';
import { advanceProgress, describeTimeLeft, percentOf } from '$lib/engine/run-progress';
import { expect, test } from 'vitest';

/** `to` is the next transform, and `at` is `[done, total]`. */
function copy(transform, { to, at, ...figures } = {}) {
  return {
    ...emptyMetrics({ transform, copy: 0 }),
    status: 'Running',
    hops: to ? { [to]: { sent: 0, queued: 0, fill: 0 } } : {},
    progress: at && { done: at[0], total: at[1] },
    ...figures,
  };
}

/** The progress after each of `moments`, which are two seconds apart. */
function follow(...moments) {
  let progress;
  return moments.map((copies, index) => (progress = advanceProgress(progress, copies, 2000 * index)));
}

const streaming = (done, figures) => [
  copy('read', { to: 'write', at: [done, 100], ...figures }),
  copy('write', { read: done }),
];

test('a stream is as far as its file is read, and the pace gives the time left', () => {
  const [first, second] = follow(streaming(10), streaming(20));
  expect(first).toMatchObject({ fraction: 0.1, secondsLeft: undefined });
  expect(second.fraction).toBeCloseTo(0.2);
  expect(second.secondsLeft).toBeCloseTo(16);
});

test('files count by their size, and one that has ended counts whole', () => {
  const [{ fraction }] = follow([
    copy('small', { to: 'join', at: [9, 10], ended: 1 }),
    copy('large', { to: 'join', at: [40, 190] }),
    copy('join', { read: 5, written: 5 }),
  ]);
  expect(fraction).toBe(0.25);
});

test('reading for a sort is half of the work, and writing is the other', () => {
  const reading = (done) => [
    copy('read', { to: 'sort', at: [done, 100] }),
    copy('sort', { to: 'write', read: done }),
    copy('write'),
  ];
  const writing = (done) => [
    copy('read', { to: 'sort', at: [100, 100], ended: 1 }),
    copy('sort', { to: 'write', read: 8, written: done, at: [done, 8] }),
    copy('write', { read: done }),
  ];
  const steps = follow(reading(50), reading(100), writing(4), writing(8));
  expect(steps.map(percentOf)).toEqual([25, 50, 75, 99]);
  expect(steps.map(({ secondsLeft }) => secondsLeft)).toEqual([undefined, 4, 2, 0]);
});

test('a second sort that comes to light slows the bar, and does not set it back', () => {
  const twoSorts = (first, second) => [
    copy('read', { to: 'first', at: [1, 1] }),
    copy('first', { to: 'second', read: 10, ...first }),
    copy('second', { to: 'write', ...second }),
    copy('write'),
  ];
  const steps = follow(
    twoSorts(),
    twoSorts({ at: [0, 10] }, { read: 1 }),
    twoSorts({ at: [10, 10] }, { read: 10 }),
    twoSorts({ at: [10, 10] }, { at: [5, 10] }),
  );
  expect(steps.map(({ fraction }) => fraction)).toEqual([0.5, 0.5, 0.75, 0.875]);
});

test('nothing is told while a source of unknown size is at work', () => {
  const withGenerator = (ended) => [...streaming(50), copy('generate', { to: 'write', ended })];
  expect(follow(withGenerator(0), withGenerator(1)).map((step) => step?.fraction)).toEqual([undefined, 0.5]);
  expect(follow([])).toEqual([undefined]);
  expect(follow([copy('empty', { at: [0, 0] })])).toEqual([undefined]);
});

test('a pause or a standstill has no time left, and a pause does not count against the pace', () => {
  const paused = streaming(20, { status: 'Paused' });
  const steps = follow(streaming(10), streaming(20), paused, paused, streaming(20), streaming(60));
  expect(steps[3].secondsLeft).toBeUndefined();
  expect(steps[5].secondsLeft).toBeCloseTo(2);
  expect(follow(streaming(10), streaming(10))[1].secondsLeft).toBeUndefined();
});

test.each([
  [4, 'a few seconds left'],
  [43, 'about 45 s left'],
  [58, 'about 1 min left'],
  [3590, 'about 1 h left'],
  [4000, 'about 1 h 7 min left'],
])('%d seconds are %s', (seconds, text) => expect(describeTimeLeft(seconds)).toBe(text));
