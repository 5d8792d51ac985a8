// Times Sluice beside the Hop that HOP_RUN names and DuckDB-Wasm, on the pipelines in bench/project.
import { ensureBuilt, fail } from '../scripts/prepare.js';
import { makeArena } from './arena.js';
import { runCommand, SLUICE } from './contestants/command.js';
import { asMegabytes, asSeconds, median, printTable, readFlags } from './figures.js';

const { HOP_RUN } = process.env;

/** By flag. A ratio is the peer's time over the contestant's. */
const CONTESTANTS = {
  ...(HOP_RUN && {
    hop: { name: 'Hop', run: (workload) => runCommand(arena, [HOP_RUN], 'local', workload) },
  }),
  local: { name: 'Local', peer: 'hop', run: (workload) => runCommand(arena, SLUICE, 'local', workload) },
  single: {
    name: 'LocalSingle',
    peer: 'hop',
    run: (workload) => runCommand(arena, SLUICE, 'single', workload),
  },
  duckdb: { name: 'DuckDB-Wasm', inTab: true, run: (workload) => duck.run(workload) },
  'tab-local': { name: 'Local', peer: 'duckdb', inTab: true, run: (workload) => app.run('local', workload) },
  'tab-single': {
    name: 'LocalSingle',
    peer: 'duckdb',
    inTab: true,
    run: (workload) => app.run('single', workload),
  },
};

const { rows, rounds, workloads, contestants } = readFlags({
  rows: 2_000_000,
  rounds: 3,
  workloads: ['startup', 'convert', 'aggregate', 'lookup', 'sort', 'script'],
  contestants: Object.keys(CONTESTANTS),
});
const inTabs = contestants.filter((flag) => CONTESTANTS[flag].inTab);
const commands = contestants.filter((flag) => !inTabs.includes(flag));

await ensureBuilt('node');
const arena = makeArena(rows);
const browser = inTabs.length > 0 && (await (await import('./contestants/browser.js')).openBrowser(arena));
const duck =
  inTabs.includes('duckdb') && (await (await import('./contestants/duckdb.js')).DuckTab.open(browser, arena));
const app =
  inTabs.some((flag) => flag !== 'duckdb') &&
  (await (await import('./contestants/app.js')).AppTab.open(browser, arena));

/** Interleaved, so that a slow moment of the machine falls on all alike. @param {string} workload */
async function race(workload) {
  const measures = [];
  for (let round = 1; round <= rounds; round++) {
    for (const flag of contestants) {
      const measure = await CONTESTANTS[flag].run(workload);
      if (!measure) continue;
      console.error(`${workload}, round ${round}, ${flag}: ${asSeconds(measure.seconds)}`);
      measures.push({ flag, ...measure });
    }
  }
  const hashes = new Set(measures.map(({ hash }) => hash));
  if (hashes.size > 1)
    fail(
      `The outputs of ${workload} differ:\n${measures.map(({ flag, hash }) => `${flag} ${hash}`).join('\n')}`,
    );
  /** Not a number where the contestant has no such figure. */
  const middle = (flag, figure) =>
    median(measures.filter((one) => one.flag === flag).map((one) => one[figure]));
  return { workload, hash: [...hashes][0], middle };
}

const races = [];
for (const workload of workloads) races.push(await race(workload));
if (browser) await browser.close();

function timeCell({ middle }, flag) {
  const [own, peer] = [flag, CONTESTANTS[flag].peer].map((one) => middle(one, 'seconds'));
  return own > 0 ? asSeconds(own) + (peer > 0 ? ` (${(peer / own).toFixed(1)}×)` : '') : '';
}

function usageCell({ middle }, flag) {
  const cpu = middle(flag, 'cpuSeconds');
  return asMegabytes(middle(flag, 'peakBytes')) + (cpu > 0 ? `, ${asSeconds(cpu)}` : '');
}

function report(title, flags, cell) {
  if (flags.length === 0) return;
  const cells = (race) => Object.fromEntries(flags.map((flag) => [CONTESTANTS[flag].name, cell(race, flag)]));
  printTable(
    title,
    races.map((race) => ({ Workload: race.workload, ...cells(race) })),
  );
}

console.log(`\nMedians of ${rounds} interleaved runs on ${rows.toLocaleString('en-US')} rows.`);
report('hop-run: the whole process', commands, timeCell);
report('hop-run: peak memory, and processor time', commands, usageCell);
report("Chromium: DuckDB's query alone, and Sluice from Launch to Finished", inTabs, timeCell);
const written = races.filter(({ hash }) => hash);
if (written.length > 0)
  printTable(
    'Every contestant wrote the same bytes',
    written.map(({ workload, hash }) => ({ Workload: workload, 'SHA-256 begins': hash })),
  );
process.exit();
