import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createThreadHost } from '../../src/node/thread-host';

export const fixture = (name) =>
  fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url)).replaceAll('\\', '/');
export const fixtureBytes = (name) => new Uint8Array(readFileSync(fixture(name)));
export const diskFiles = createThreadHost({ currentFolder: process.cwd() }).files;
