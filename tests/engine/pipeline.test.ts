import { emptyCondition } from '$lib/data/condition';
import { abort, constant, dummy, rowGenerator } from '$lib/transforms/declarations';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { startFlow } from '../support/engine';
import { pipelineOf } from '../support/flows';
import {
  ignoresStop,
  infoFirst,
  neverReads,
  numbered,
  range,
  rejectMultiples,
  returnsAtOnce,
  testTransforms,
} from '../support/transforms';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });
const numbersOf = (run, name) => run.rows(name).map(([n]) => Number(n));
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

describe.each(['Local', 'LocalSingle'])('the %s engine', (engine) => {
  const start = (nodes, hops, { errorHandling, ...options } = {}) =>
    startFlow(pipelineOf(nodes, hops, { errorHandling }), { engine, transforms: testTransforms, ...options });
  const run = (...args) => start(...args).finished;

  test.each([1, 4, 1000])('deals single rows in turn, in batches of %i', async (batchRows) => {
    const nodes = { ...numbered(7), a: [dummy], b: [dummy] };
    const done = await run(nodes, ['rows > numbers > a', 'numbers > b'], { batchRows });
    expect([numbersOf(done, 'a'), numbersOf(done, 'b')]).toEqual([
      [1, 3, 5, 7],
      [2, 4, 6],
    ]);
    expect(done.metrics('numbers')).toMatchObject({
      read: 7,
      written: 7,
      hops: { a: { sent: 4 }, b: { sent: 3 } },
    });
  });

  test('copies rows to every hop and copy, and counts each', async () => {
    const nodes = { ...numbered(5, { distribute: false }), a: [dummy], b: [dummy, {}, { copies: '${N}' }] };
    const done = await run(nodes, ['rows > numbers > a', 'numbers > b'], { variables: { N: '2' } });
    expect([done.metrics('numbers').written, done.metrics('b', 0).read, done.metrics('b', 1).read]).toEqual([
      15, 5, 5,
    ]);
  });

  test('runs a lone transform, but not one whose hops are all disabled', async () => {
    const nodes = { ...numbered(3), off: [{ type: 'Unheard', settings: {} }], lone: [rowGenerator] };
    const done = await run(nodes, ['rows > numbers', { from: 'numbers', to: 'off', enabled: false }]);
    expect([done.status, done.metrics('off'), done.metrics('lone').written]).toEqual([
      'Finished',
      undefined,
      10,
    ]);
  });

  test('holds a source back while the next transform does not read', async () => {
    const running = start({ ...numbered(1e9), stuck: [neverReads] }, ['rows > numbers > stuck'], {
      batchRows: 10,
    });
    await eventually(() => expect(running.metrics('rows')?.written).toBe(80));
    running.stop();
    const done = await running.finished;
    expect([done.status, done.errors, done.metrics('rows').written]).toEqual(['Stopped', 0, 80]);
  });

  test('finishes although a transform leaves its input unread', async () => {
    const done = await run({ ...numbered(1000), lazy: [returnsAtOnce] }, ['rows > numbers > lazy'], {
      batchRows: 3,
    });
    expect([done.status, done.metrics('numbers').written]).toEqual(['Finished', 1000]);
  });

  test('pauses, resumes and stops', async () => {
    const running = start(numbered(1e11), ['rows > numbers'], { sampleRows: 0 });
    await eventually(() => expect(running.metrics('numbers')?.written).toBeGreaterThan(0));
    running.pause();
    await eventually(() => expect(running.metrics('numbers').status).toBe('Paused'));
    const reports = running.events.length;
    await eventually(() => expect(running.events.length).toBeGreaterThan(reports + 1));
    const held = running.metrics('numbers').written;
    await eventually(() => expect(running.events.length).toBeGreaterThan(reports + 5));
    expect([running.status(), running.metrics('numbers').written]).toEqual(['Paused', held]);
    running.resume();
    await eventually(() => expect(running.metrics('numbers').written).toBeGreaterThan(held));
    running.stop();
    expect((await running.finished).status).toBe('Stopped');
  });

  test('stops a transform that never looks up', async () => {
    const running = start({ deaf: [ignoresStop] }, []);
    await eventually(() => expect(running.metrics('deaf')?.status).toBe('Running'));
    running.stop();
    const done = await running.finished;
    expect([done.status, done.metrics('deaf').status]).toEqual(['Stopped', 'Stopped']);
  });

  test('can be stopped before it has begun', async () => {
    const running = start(numbered(1e11), ['rows > numbers']);
    running.stop();
    expect((await running.finished).status).toBe('Stopped');
  });

  test.each([1, 5, 1000])(
    'one failure stops all, at the first bad row, in batches of %i',
    async (batchRows) => {
      const nodes = {
        ...numbered(1e11),
        check: [rejectMultiples, { of: 7 }],
        other: [rowGenerator, { limit: '99999999999' }],
      };
      const done = await run(nodes, ['rows > numbers > check'], { batchRows, sampleRows: 0 });
      expect(done.failure).toMatchObject({ node: 'check', row: 7, field: 'n', value: '7' });
      expect(done.log().filter((line) => line.includes('ERROR'))).toEqual([
        "check.0 - ERROR: Transform 'check' in test.hpl, row 7, field 'n', value '7': It divides.",
      ]);
      expect(done.metrics('check')).toMatchObject({ read: 7, written: 6, errors: 1, status: 'Failed' });
    },
  );

  describe('an error hop', () => {
    const withHop = (handling, batchRows = 4) =>
      run(
        { ...numbered(10), check: [rejectMultiples, { of: 3 }], good: [dummy], bad: [dummy] },
        ['rows > numbers > check > good', 'check > bad'],
        {
          errorHandling: [{ source: 'check', target: 'bad', ...handling }],
          batchRows,
        },
      );

    test('takes the bad rows with four more fields, and nothing is logged as an error', async () => {
      const done = await withHop({});
      expect(numbersOf(done, 'good')).toEqual([1, 2, 4, 5, 7, 8, 10]);
      expect(done.rows('bad')).toEqual([3n, 6n, 9n].map((n) => [n, 1n, 'It divides.', 'n', 'DIV']));
      expect(done.metrics('check')).toMatchObject({ read: 10, written: 7, rejected: 3, errors: 0 });
      expect([done.status, done.log().join().includes('ERROR')]).toEqual(['Finished', false]);
    });

    test('goes by its hop, and not by its own switch', async () => {
      expect((await withHop({ enabled: false })).rows('bad')).toHaveLength(3);
    });

    test('leaves out the fields that have no name', async () => {
      expect(
        (await withHop({ countField: '', descriptionsField: '', fieldsField: '' })).rows('bad')[0],
      ).toEqual([3n, 'DIV']);
    });

    test.each([1, 100])('fails the run past its limits, in batches of %i', async (batchRows) => {
      const tooMany = await withHop({ maxErrors: '2' }, batchRows);
      expect(tooMany.failure.message).toContain(
        "row 9, field 'n', value '9': More rows are rejected than the 2 allowed.",
      );
      expect(tooMany.metrics('check')).toMatchObject({ read: 9, written: 6, rejected: 3 });
      expect((await withHop({ maxErrors: '3' }, batchRows)).status).toBe('Finished');
      expect(
        (await withHop({ maxPercent: '30', minRowsForPercent: '4' }, batchRows)).failure.message,
      ).toContain('row 6,');
    });
  });

  test('a stream that splits and rejoins finishes, through the disk', async () => {
    const nodes = {
      ...numbered(5000, { distribute: false }),
      side: [dummy],
      join: [infoFirst, { from: 'side' }],
    };
    const done = await run(nodes, ['rows > numbers > side > join', 'numbers > join'], {
      batchRows: 10,
      memoryMb: 0,
    });
    expect(numbersOf(done, 'join')).toEqual([...range(1, 5000), ...range(1, 5000)]);
  });

  test('random graphs never hang, and lose no row at any batch size or number of workers', async () => {
    const anyNode = fc.tuple(fc.nat(), fc.nat(), fc.boolean());
    await fc.assert(
      fc.asyncProperty(
        fc.array(anyNode, { minLength: 1, maxLength: 6 }),
        fc.integer({ min: 1, max: 9 }),
        fc.integer({ min: 1, max: 12 }),
        async (picks, batchRows, workerCap) => {
          const nodes = {
            ...numbered(60, { distribute: false }),
            other: [
              rowGenerator,
              { limit: '40', fields: [{ name: 'n', type: 'Integer', value: '0' }] },
              { distribute: false },
            ],
          };
          const expected = { numbers: range(1, 60), other: Array(40).fill(0) };
          const hops = ['rows > numbers'];
          picks.forEach(([first, second, choosy], index) => {
            const names = Object.keys(expected);
            const from = [...new Set([first, second].map((pick) => names[pick % names.length]))];
            nodes[`t${index}`] = [
              choosy ? infoFirst : dummy,
              choosy && from.length > 1 ? { from: from[0] } : {},
              { distribute: false },
            ];
            hops.push(...from.map((name) => `${name} > t${index}`));
            expected[`t${index}`] = from.flatMap((name) => expected[name]);
          });
          const done = await run(nodes, hops, { batchRows, workerCap });
          for (const [name, numbers] of Object.entries(expected))
            expect(sorted(numbersOf(done, name))).toEqual(sorted(numbers));
        },
      ),
      { numRuns: 40, seed: 1 },
    );
  });

  test('rows with other fields are refused where it matters, and in safe mode everywhere', async () => {
    const nodes = (declaration) => ({
      ...numbered(1),
      text: [rowGenerator, { fields: [{ name: 'n', value: 'x' }] }],
      both: [declaration],
    });
    const hops = ['rows > numbers > both', 'text > both'];
    const refusal = "Rows from 'text' have the fields (n String), but (n Integer) were expected";
    expect((await run(nodes(dummy), hops)).metrics('both').written).toBe(11);
    expect((await run(nodes(constant), hops)).failure.message).toContain(refusal);
    expect((await run(nodes(dummy), hops, { safeMode: true })).failure.message).toContain(refusal);
  });

  describe('a breakpoint', () => {
    const lots = (running) =>
      running.batches('numbers', 'breakpoint').map((batch) => batch.rows().map(Number));
    const pausedAt = (running, count) =>
      eventually(() => expect([running.status(), lots(running).length]).toEqual(['Paused', count]));

    test('gives rows a lot at a time', async () => {
      const running = start(numbered(7), ['rows > numbers'], {
        breakpoints: [{ transform: 'numbers', rows: 3 }],
        batchRows: 2,
      });
      for (const count of [1, 2]) {
        await pausedAt(running, count);
        expect(running.metrics('numbers').written).toBe(3 * count);
        running.resume();
      }
      expect(lots(await running.finished)).toEqual([[1, 2, 3], [4, 5, 6], [7]]);
    });

    test('pauses at the very row that meets its condition', async () => {
      const constant = {
        name: 'c',
        type: 'Integer',
        text: '5',
        length: -1,
        precision: 0,
        isNull: false,
        mask: '',
      };
      const condition = { ...emptyCondition(), leftField: 'n', function: '>', constant };
      const running = start(numbered(100), ['rows > numbers'], {
        breakpoints: [{ transform: 'numbers', rows: 4, condition }],
      });
      await pausedAt(running, 1);
      expect([lots(running)[0], running.metrics('numbers').written]).toEqual([[3, 4, 5, 6], 6]);
      running.resume();
      await pausedAt(running, 2);
      expect(lots(running)[1].at(-1)).toBe(7);
      running.stop();
      await running.finished;
    });
  });

  test('a substitute bypasses or removes a transform', async () => {
    const nodes = { ...numbered(2), stop: [abort], after: [dummy], gone: [abort] };
    const done = await run(nodes, ['rows > numbers > stop > after > gone'], {
      substitutes: { stop: 'bypass', gone: 'remove' },
    });
    expect([done.status, numbersOf(done, 'after')]).toEqual(['Finished', [1, 2]]);
  });
});

describe('before any row moves', () => {
  test.each([
    [
      { odd: [{ type: 'Unheard', settings: {} }] },
      ['numbers > odd'],
      "Transform 'odd' in test.hpl: Sluice has no transform of the type 'Unheard'.",
    ],
    [{ a: [dummy] }, ['numbers > a > numbers'], 'form a cycle: numbers → a → numbers'],
    [{}, ['numbers > nobody'], "no transform called 'nobody'"],
    [
      { a: [infoFirst, { from: 'rows' }] },
      ['numbers > a'],
      "It reads from 'rows', but no enabled hop comes from there.",
    ],
    [{ a: [dummy, {}, { copies: '0' }] }, ['numbers > a'], "'Copies' must be from 1"],
    [
      { a: [dummy, {}, { partitioning: 'Plugin' }] },
      ['numbers > a'],
      "(partitioning/method) has the unknown value 'Plugin'",
    ],
    [{ a: [dummy, {}, { customDistribution: 'LoadBalance' }] }, ['numbers > a'], 'custom_distribution'],
  ])('fault %# is refused', async (nodes, hops, message) => {
    const done = await startFlow(pipelineOf({ ...numbered(1), ...nodes }, ['rows > numbers', ...hops]), {
      transforms: testTransforms,
    }).finished;
    expect(done.log()).toEqual([expect.stringContaining(message)]);
    expect([done.status, done.metrics('rows')]).toEqual(['Failed', undefined]);
  });
});

test('each log level says more than the one before', async () => {
  const nodes = { ...numbered(3), stop: [abort, { threshold: '2' }] };
  const counts = [];
  for (const logLevel of ['Nothing', 'Error', 'Minimal', 'Basic', 'Detailed', 'Debug', 'Rowlevel']) {
    counts.push(
      (await startFlow(pipelineOf(nodes, ['rows > numbers > stop']), { logLevel }).finished).log().length,
    );
  }
  expect(counts[0]).toBe(0);
  expect(counts).toEqual(sorted([...new Set(counts)]));
});
