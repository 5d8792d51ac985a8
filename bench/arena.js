// A copy of bench/project with its data beside the pipelines, in a folder that goes when the process ends.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../scripts/prepare.js';
import { makeData } from './data.js';

/** @typedef {{ folder: string, project: string }} Arena `folder` holds the project, and is Hop's configuration folder. */

// Left to itself, a signal would end the process with no 'exit' event, and leave gigabytes behind.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** @param {number} rows @returns {Arena} */
export function makeArena(rows) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const project = join(folder, 'bench');
  cpSync(join(ROOT, 'bench/project'), project, { recursive: true });
  makeData(project, rows);
  const projectsConfig = {
    enabled: true,
    defaultProject: 'bench',
    projectConfigurations: [
      { projectName: 'bench', projectHome: project, configFilename: 'project-config.json' },
    ],
  };
  writeFileSync(join(folder, 'hop-config.json'), JSON.stringify({ projectsConfig }));
  return { folder, project };
}
