// The convert workload on the same orders written in other ways, each as a ratio to the plainest.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, fail } from '../scripts/prepare.js';
import { makeArena } from './arena.js';
import { runCommand, SLUICE } from './contestants/command.js';
import { asSeconds, median, printTable, readFlags } from './figures.js';

const NOTES = ['gift wrap', 'leave at the door', 'repeat order'];
const FOREIGN_NOTES = ['pièce à côté', 'оставить у двери', '玄関に置く', 'große Straße'];
const [NODE, HOP_RUN] = SLUICE;
const WITHOUT_WASM = [NODE, '--import', 'data:text/javascript,delete globalThis.WebAssembly', HOP_RUN];

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
// Not in step with the row number, which a processor would learn to predict.
function scattered(row, count) {
  const mixed = Math.imul(row, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 16) % count;
}

/** `cells` changes an order's cells, and `pipeline` the text of convert.hpl. */
const VARIANTS = {
  plain: {},
  quoted: { cells: (cells) => cells.map(quoted) },
  'inner-quotes': { cells: (cells) => cells.with(6, quoted(`say "${cells[6]}", twice`)) },
  'non-ascii': { cells: (cells, row) => cells.with(6, FOREIGN_NOTES[scattered(row, FOREIGN_NOTES.length)]) },
  'decimal-commas': {
    separator: ';',
    cells: (cells) => cells.with(5, cells[5].replace('.', ',')),
    pipeline: (xml) =>
      xml
        .replaceAll('<separator>,', '<separator>;')
        .replaceAll('<format>0.00</format>', '<format>#,##0.00</format><decimal>,</decimal><group>.</group>'),
  },
  // The quantity stays, so that as many rows pass the filter.
  nulls: {
    cells: (cells, row) =>
      cells.map((cell, at) => (at !== 4 && scattered(7 * row + at, 4) === 0 ? '' : cell)),
  },
  'windows-1252': {
    encoding: 'latin1',
    lineEnd: '\r\n',
    cells: (cells, row) => (scattered(row, 2) === 0 ? cells.with(6, FOREIGN_NOTES[0]) : cells),
    pipeline: (xml) => xml.replaceAll('UTF-8</encoding>', 'windows-1252</encoding>'),
  },
  lazy: { pipeline: (xml) => xml.replace('<lazy_conversion>N', '<lazy_conversion>Y') },
};

const flags = readFlags({ rows: 2_000_000, rounds: 3, variants: Object.keys(VARIANTS) });

/** Writes `name`.hpl, which reads a file of its own and writes `name`.csv. */
function prepare({ project }, name) {
  const { cells = (same) => same, pipeline = (same) => same, ...form } = VARIANTS[name];
  const { separator = ',', lineEnd = '\n', encoding = 'utf8' } = form;
  const [header, ...orders] = readFileSync(join(project, 'orders.csv'), 'utf8').trimEnd().split('\n');
  const lines = orders.map((order, row) =>
    cells([...order.split(',', 6), NOTES[scattered(row, NOTES.length)]], row).join(separator),
  );
  const text = [header.replaceAll(',', separator), ...lines, ''].join(lineEnd);
  writeFileSync(join(project, `${name}-orders.csv`), text, encoding);
  const xml = readFileSync(join(project, 'convert.hpl'), 'utf8')
    .replace('/orders.csv<', `/${name}-orders.csv<`)
    .replace('/convert<', `/${name}<`);
  writeFileSync(join(project, `${name}.hpl`), pipeline(xml));
}

await ensureBuilt('node');
const arena = makeArena(flags.rows);
const names = [...new Set(['plain', ...flags.variants])];
for (const name of names) prepare(arena, name);

const runs = Object.fromEntries(names.map((name) => [name, []]));
// Interleaved, so that a slow moment of the machine falls on all alike.
for (let round = 0; round < flags.rounds; round++) {
  for (const name of names) runs[name].push(await runCommand(arena, SLUICE, 'single', name));
}
const timeOf = (measures) => median(measures.map(({ seconds, cpuSeconds }) => cpuSeconds ?? seconds));
const table = [];
for (const name of names) {
  const fallback = await runCommand(arena, WITHOUT_WASM, 'single', name);
  if (runs[name].some(({ hash }) => hash !== fallback.hash))
    fail(`${name} gives other bytes without WebAssembly.`);
  table.push({
    Variant: name,
    Time: asSeconds(timeOf(runs[name])),
    'To plain': `${(timeOf(runs[name]) / timeOf(runs.plain)).toFixed(2)}×`,
    'Without WebAssembly, once': asSeconds(timeOf([fallback])),
  });
}
printTable(
  'Convert under hop-run, with LocalSingle: processor time, or without GNU time that of the clock',
  table,
);
