// Hop's own files in the editor. SLUICE_WHOLE_CORPUS=1 opens every one of them and every form, which takes long.
// Otherwise it is a selection that fits one test: catalogue.spec.ts opens the form of every type.
import { flowKindOf, openFlow } from '$lib/model/flow/flow';
import { standardCatalogue } from '$lib/workers/catalogue';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { corpusFiles, hasCorpus } from '../support/corpus';
import { expect, test } from './app';

const FILES_A_TEST = 60;
const EVERY_NTH = 4;
const isWhole = !!process.env.SLUICE_WHOLE_CORPUS;

/** Every file, or as few as hold one transform or action of each type that Sluice has, and an unknown one. */
function filesToOpen() {
  const seen = new Set<string>();
  return corpusFiles(/\.(hpl|hwf)$/).flatMap((path, index) => {
    const bytes = readFileSync(path);
    const { kind, nodes } = openFlow(flowKindOf(path)!, bytes);
    const keyOf = (type: string) => kind + (standardCatalogue.of(kind).has(type) ? type : 'unknown');
    const isNew = ({ type }) => isWhole || (!seen.has(keyOf(type)) && seen.add(keyOf(type)));
    const forms = nodes.filter(isNew).map(({ name }) => name);
    return forms.length > 0 ? [{ path, name: `${index}${extname(path)}`, bytes, forms }] : [];
  });
}

const files = filesToOpen().filter((_, index) => isWhole || index % EVERY_NTH === 0);

for (let first = 0; first < Math.max(files.length, 1); first += FILES_A_TEST) {
  test(`Hop's files open, and their forms change no byte, from file ${first + 1}`, async ({ app, page }) => {
    test.skip(!hasCorpus, 'There is no corpus beside the checkout.');
    test.setTimeout(1_200_000);
    const some = files.slice(first, first + FILES_A_TEST);
    await app.open(Object.fromEntries(some.map(({ name, bytes }) => [name, bytes])));
    for (const { path, name, bytes, forms } of some) {
      await app.file(name).click();
      await expect(page, path).toHaveTitle(`${name} · Sluice`);
      for (const form of forms) {
        // By keyboard, as one node may lie on top of another.
        await page.keyboard.press('Shift');
        await app.node(form).focus();
        await page.keyboard.press('Enter');
        await expect(app.dialog.locator('[data-autofocus]'), `${form} in ${path}`).toBeFocused();
        await page.keyboard.press('Enter');
        await expect(app.dialog, `${form} in ${path}`).toBeHidden();
      }
      await expect(app.tool('Undo'), path).toBeDisabled();
      await page.keyboard.press('Control+s');
      expect(await app.stored(name), path).toBe(bytes.toString());
      await app.button(`Close ${name}`).click();
    }
  });
}
