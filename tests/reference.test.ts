import { injectionKeyOf } from '$lib/model/settings/injection';
import { standardCatalogue } from '$lib/workers/catalogue';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { referencePages } from '../scripts/reference-pages.js';

test('the reference pages are those of the declarations (else run `npm run reference`)', async () => {
  const stored = readdirSync('docs/reference', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => [
      path.replaceAll('\\', '/'),
      readFileSync(`docs/reference/${path}`, 'utf8').replaceAll('\r\n', '\n'),
    ]);
  expect(Object.fromEntries(stored)).toEqual(
    Object.fromEntries(await referencePages(standardCatalogue, injectionKeyOf)),
  );
});
