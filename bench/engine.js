// Times hop-run on the pipelines in bench/project, beside the Hop that HOP_RUN names. usage: [ROWS] [ROUNDS]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuilt, fail, ROOT } from '../scripts/prepare.js';
import { makeData } from './data.js';

const WORKLOADS = ['startup', 'convert', 'aggregate', 'lookup', 'sort'];
const PROJECT = join(ROOT, 'bench/project');
const [rows = 2_000_000, rounds = 3] = process.argv.slice(2).map(Number);

const sluice = [process.execPath, join(ROOT, 'bin/hop-run.js')];
const contestants = {
  ...(process.env.HOP_RUN && { Hop: [process.env.HOP_RUN, '-r', 'local'] }),
  Local: [...sluice, '-r', 'local'],
  LocalSingle: [...sluice, '-r', 'single'],
};

/** @param {string[]} command @param {string} workload @param {string} folder */
function run([program, ...args], workload, folder) {
  const output = join(folder, `${workload}.csv`);
  rmSync(output, { force: true });
  const options = { env: { ...process.env, HOP_CONFIG_FOLDER: folder, TZ: 'UTC' }, encoding: 'utf8' };
  const start = performance.now();
  const { status, stderr } = spawnSync(
    program,
    [...args, '-p', `DATA=${folder}`, '-f', join(PROJECT, `${workload}.hpl`)],
    options,
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) fail(`${workload} failed under ${program}:\n${stderr}`);
  return {
    seconds,
    hash: existsSync(output)
      ? createHash('sha256').update(readFileSync(output)).digest('hex').slice(0, 16)
      : '',
  };
}

/** @param {number[]} numbers */
function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

await ensureBuilt('node');
const folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
makeData(folder, rows);
const projectsConfig = {
  enabled: true,
  defaultProject: 'bench',
  projectConfigurations: [
    { projectName: 'bench', projectHome: PROJECT, configFilename: 'project-config.json' },
  ],
};
writeFileSync(join(folder, 'hop-config.json'), JSON.stringify({ projectsConfig }));

const table = {};
for (const workload of WORKLOADS) {
  // Interleaved, so that a slow moment of the machine falls on all alike.
  const results = Array.from({ length: rounds }, () =>
    Object.values(contestants).map((command) => run(command, workload, folder)),
  );
  const hashes = new Set(results.flat().map(({ hash }) => hash));
  if (hashes.size > 1) fail(`The outputs of ${workload} differ: ${[...hashes].join(', ')}`);
  const times = Object.keys(contestants).map((name, index) => [
    name,
    median(results.map((round) => round[index].seconds)),
  ]);
  const peer = Object.fromEntries(times).Hop;
  const cells = times.map(([name, time]) => [
    name,
    `${time.toFixed(2)} s${peer && name !== 'Hop' ? ` (${(peer / time).toFixed(1)}×)` : ''}`,
  ]);
  table[workload] = { ...Object.fromEntries(cells), 'SHA-256': [...hashes][0] };
}
console.table(table);
