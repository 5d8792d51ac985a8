// Hop's hop-run and Sluice's, timed as whole processes.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail, ROOT } from '../../scripts/prepare.js';
import { asMegabytes, asSeconds, hashOf, median } from '../figures.js';

/** @typedef {{ seconds: number, peakBytes?: number, cpuSeconds?: number, hash?: string }} Measure */

export const SLUICE = [process.execPath, join(ROOT, 'bin/hop-run.js')];
export const PROGRAMS = { sluice: SLUICE, ...(process.env.HOP_RUN && { hop: [process.env.HOP_RUN] }) };

// Only the system knows a process's true peak. Without GNU time, memory goes unmeasured.
const HAS_GNU_TIME = /GNU/.test(spawnSync('time', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** @param {import('../arena.js').Arena} arena @param {string[]} command @returns {Measure} */
export function measureCommand({ folder }, command) {
  const report = join(folder, 'usage.txt');
  const [program, ...args] = HAS_GNU_TIME ? ['time', '-f', '%M %U %S', '-o', report, ...command] : command;
  const env = { ...process.env, HOP_CONFIG_FOLDER: folder, TZ: 'UTC' };
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) fail(`${command.join(' ')} failed:\n${error?.message ?? stderr}`);
  if (!HAS_GNU_TIME) return { seconds };
  const [kibibytes, user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, peakBytes: kibibytes * 1024, cpuSeconds: user + system };
}

/**
 * @param {import('../arena.js').Arena} arena @param {string[]} program @param {string} configuration
 * @param {string} workload @returns {Promise<Measure>}
 */
export async function runCommand(arena, program, configuration, workload) {
  const [pipeline, output] = ['hpl', 'csv'].map((extension) =>
    join(arena.project, `${workload}.${extension}`),
  );
  const measure = measureCommand(arena, [
    ...program,
    '-r',
    configuration,
    '-p',
    `DATA=${arena.project}`,
    '-f',
    pipeline,
  ]);
  const hash = existsSync(output) ? await hashOf(output) : undefined;
  rmSync(output, { force: true });
  return { ...measure, hash };
}

/**
 * A table's row with the medians of each of `PROGRAMS` that ran.
 * @param {(Measure & { flag: string, workload: string })[]} measures @param {string} workload
 */
export function comparisonOf(measures, workload) {
  const own = measures.filter((one) => one.workload === workload);
  const middle = (flag, figure) => median(own.filter((one) => one.flag === flag).map((one) => one[figure]));
  const cells = { Workload: workload };
  for (const flag of new Set(own.map((one) => one.flag))) {
    const name = flag === 'hop' ? 'Hop' : 'Sluice';
    const cpu = middle(flag, 'cpuSeconds');
    cells[name] = asSeconds(middle(flag, 'seconds'));
    cells[`${name}: peak, processor`] =
      asMegabytes(middle(flag, 'peakBytes')) + (cpu > 0 ? `, ${asSeconds(cpu)}` : '');
  }
  const ratio = middle('hop', 'seconds') / middle('sluice', 'seconds');
  return ratio > 0 ? { ...cells, 'Hop ÷ Sluice': `${ratio.toFixed(1)}×` } : cells;
}
