// Hop's own files, where they lie beside the checkout. Tests that use them are skipped elsewhere.
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

const CORPUS = resolve('../shared/conformance/projects');

export const hasCorpus = existsSync(CORPUS);

export function corpusFiles(pattern) {
  const names = hasCorpus ? readdirSync(CORPUS, { recursive: true, encoding: 'utf8' }) : [];
  return names.filter((name) => pattern.test(name)).map((name) => join(CORPUS, name));
}
