// Times writing and reading each file format, beside the Hop that HOP_RUN names.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, fail } from '../scripts/prepare.js';
import { makeArena } from './arena.js';
import { comparisonOf, PROGRAMS, runCommand, SLUICE } from './contestants/command.js';
import { asSeconds, printTable, readFlags } from './figures.js';

/** The file that bench/project/write-FORMAT.hpl makes of the orders, and read-FORMAT.hpl turns into read-FORMAT.csv. */
const FILES = {
  xlsx: 'orders.xlsx',
  json: 'orders.json',
  parquet: 'orders.snappy.parquet',
};

const { rows, rounds, formats, contestants } = readFlags({
  rows: 500_000,
  rounds: 3,
  formats: Object.keys(FILES),
  contestants: Object.keys(PROGRAMS),
});

await ensureBuilt('node');
const arena = makeArena(rows);
const measures = [];

/** @param {string} flag @param {string} workload */
async function time(flag, workload) {
  const measure = await runCommand(arena, PROGRAMS[flag], 'local', workload);
  console.error(`${workload}, ${flag}: ${asSeconds(measure.seconds)}`);
  measures.push({ flag, workload, ...measure });
  return measure;
}

/** All read the file of the last to write. The others' files are read too, untimed, for their rows. @param {string} format */
async function race(format) {
  const [file, reading] = [join(arena.project, FILES[format]), `read-${format}`];
  const hashes = [];
  for (const flag of contestants) {
    await time(flag, `write-${format}`);
    if (flag === contestants.at(-1)) break;
    hashes.push((await runCommand(arena, SLUICE, 'local', reading)).hash);
    renameSync(file, `${file}.${flag}`);
  }
  for (const flag of contestants) hashes.push((await time(flag, reading)).hash);
  if (!hashes[0] || new Set(hashes).size > 1) fail(`The rows of ${format} differ: ${hashes.join(', ')}`);
}

for (const format of formats) for (let round = 0; round < rounds; round++) await race(format);

printTable(
  `The whole process, on ${rows.toLocaleString('en-US')} rows: medians of ${rounds}. Every file gave the same rows.`,
  formats
    .flatMap((format) => [`write-${format}`, `read-${format}`])
    .map((workload) => comparisonOf(measures, workload)),
);
