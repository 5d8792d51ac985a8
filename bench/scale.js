// How time and memory grow with the work. Each part is one run, since each is long.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, fail } from '../scripts/prepare.js';
import { makeArena } from './arena.js';
import { AppTab } from './contestants/app.js';
import { openBrowser, watchMemory } from './contestants/browser.js';
import { measureCommand, runCommand, SLUICE } from './contestants/command.js';
import { asMegabytes, asSeconds, printTable, readFlags } from './figures.js';
import { surveyOrders } from './sorted-orders.js';

const ENGINES = { local: 'Local', single: 'LocalSingle' };
const PARTS = { growth, calls, 'tab-calls': tabCalls, 'tab-sort': tabSort };

const flags = readFlags({
  parts: Object.keys(PARTS),
  rows: 2_000_000,
  workloads: ['convert', 'aggregate', 'lookup', 'sort'],
  calls: 10_000,
  // 2 GB.
  'sort-rows': 37_500_000,
});
const counted = (count) => count.toLocaleString('en-US');
const perCall = (seconds) => `${((1000 * seconds) / flags.calls).toFixed(2)} ms`;

async function growth() {
  const [small, large] = [flags.rows, 10 * flags.rows].map((rows) => makeArena(rows));
  const table = [];
  for (const workload of flags.workloads) {
    const few = await runCommand(small, SLUICE, 'local', workload);
    const many = await runCommand(large, SLUICE, 'local', workload);
    table.push({
      Workload: workload,
      [`${counted(flags.rows)} rows`]: `${asSeconds(few.seconds)}, ${asMegabytes(few.peakBytes)}`,
      [`${counted(10 * flags.rows)} rows`]: `${asSeconds(many.seconds)}, ${asMegabytes(many.peakBytes)}`,
      'Time grew': `${(many.seconds / few.seconds).toFixed(1)}×`,
    });
  }
  rmSync(large.folder, { recursive: true });
  printTable('Ten times the rows under hop-run, with Local: the whole process, and its peak memory', table);
}

function calls() {
  const arena = makeArena(0);
  const table = Object.entries(ENGINES).map(([configuration, engine]) => {
    const parameters = `CALLS=${flags.calls},CONFIGURATION=${configuration}`;
    const workflow = join(arena.project, 'calls.hwf');
    const { seconds, peakBytes } = measureCommand(arena, [
      ...SLUICE,
      '-r',
      'local',
      '-p',
      parameters,
      '-f',
      workflow,
    ]);
    return {
      Engine: engine,
      'Whole process': asSeconds(seconds),
      'A call': perCall(seconds),
      'Peak memory': asMegabytes(peakBytes),
    };
  });
  printTable(`A workflow that calls the two-transform example ${counted(flags.calls)} times`, table);
}

async function tabCalls() {
  const arena = makeArena(0);
  const browser = await openBrowser(arena);
  const tab = await AppTab.open(browser, arena);
  const seconds = await tab.time('local', 'calls.hwf', { CALLS: String(flags.calls) });
  await browser.close();
  printTable(`${counted(flags.calls)} calls of the two-transform example in a Chromium tab, with Local`, [
    { 'Launch to Finished': asSeconds(seconds), 'A call': perCall(seconds) },
  ]);
}

async function tabSort() {
  const arena = makeArena(flags['sort-rows']);
  const input = join(arena.project, 'orders.csv');
  const browser = await openBrowser(arena);
  const [tab, given] = await Promise.all([AppTab.open(browser, arena), surveyOrders(input)]);
  const stopWatching = await watchMemory(browser);
  const seconds = await tab.time('local', 'sort.hpl');
  const peaks = stopWatching();
  const sorted = await tab.take('sort.csv', surveyOrders);
  await browser.close();
  if (sorted.lines !== given.lines || sorted.checksum !== given.checksum) fail('The sort changed the lines.');
  if (!sorted.isSorted) fail('The lines are not in order.');
  printTable('A sort in a Chromium tab, with Local. The output has the same lines, in order', [
    {
      File: `${asMegabytes(statSync(input).size)}, ${counted(flags['sort-rows'])} rows`,
      'Launch to Finished': asSeconds(seconds),
      "The tab's peak memory": asMegabytes(peaks.tab),
      'All of Chromium': asMegabytes(peaks.browser),
    },
  ]);
}

await ensureBuilt('node');
for (const part of flags.parts) await PARTS[part]();
process.exit();
