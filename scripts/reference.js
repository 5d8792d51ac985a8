// Writes docs/reference anew.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { evaluate } from './evaluate.js';
import { ROOT } from './prepare.js';
import { referencePages } from './reference-pages.js';

const { standardCatalogue, injectionKeyOf } = await evaluate(`
  export { standardCatalogue } from '$lib/workers/catalogue';
  export { injectionKeyOf } from '$lib/model/settings/injection';`);
const folder = join(ROOT, 'docs/reference');
const pages = await referencePages(standardCatalogue, injectionKeyOf);
rmSync(folder, { recursive: true, force: true });
for (const [path, text] of pages) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}
