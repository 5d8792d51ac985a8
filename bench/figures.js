// What the benchmarks share: their flags, and the figures that they print.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { parseArgs } from 'node:util';
import { fail } from '../scripts/prepare.js';

/**
 * A flag's default is a whole number, or the list that its comma-separated names are chosen from.
 * @template {Record<string, number | string[]>} Flags
 * @param {Flags} defaults
 * @returns {Flags}
 */
export function readFlags(defaults) {
  const flags = Object.entries(defaults);
  const usage = `Flags, with their defaults:\n${flags.map(([name, value]) => `  --${name} ${value}`).join('\n')}`;
  const read = (name, text) => {
    const known = defaults[name];
    if (!Array.isArray(known)) {
      if (/^[1-9]\d*$/.test(text)) return Number(text);
      throw new Error(`--${name} needs a whole number, not '${text}'.`);
    }
    const stranger = text.split(',').find((choice) => !known.includes(choice));
    if (stranger !== undefined) throw new Error(`--${name} has no '${stranger}'.`);
    return known.filter((choice) => text.split(',').includes(choice));
  };
  try {
    const { values } = parseArgs({
      options: Object.fromEntries(flags.map(([name]) => [name, { type: 'string' }])),
    });
    return Object.fromEntries(
      flags.map(([name, value]) => [name, name in values ? read(name, values[name]) : value]),
    );
  } catch (error) {
    return fail(`${error.message}\n${usage}`);
  }
}

/** @param {number[]} numbers */
export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The start of a file's SHA-256. @param {string} path */
export async function hashOf(path) {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest('hex').slice(0, 16);
}

/** @param {number} seconds */
export const asSeconds = (seconds) => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s`;

/** @param {number} bytes Not a number where it could not be measured. */
export const asMegabytes = (bytes) => (bytes > 0 ? `${Math.round(bytes / 1e6)} MB` : 'not measured');

/** In Markdown, for pasting into the docs. @param {string} title @param {Record<string, string>[]} rows */
export function printTable(title, rows) {
  const headings = [...new Set(rows.flatMap(Object.keys))];
  const lines = [headings, ...rows.map((row) => headings.map((heading) => row[heading] ?? ''))];
  const widths = headings.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(`\n${title}\n`);
  for (const cells of lines)
    console.log(`| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}
