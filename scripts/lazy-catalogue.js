// Gives a build a catalogue that loads each transform and action on first use. With all their settings and code,
// the canvas would wait for twice the script, and every worker would take three times as long to load.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { evaluate } from './evaluate.js';
import { ROOT } from './prepare.js';

const CATALOGUE = 'src/lib/workers/catalogue.ts';
const FOLDERS = { pipeline: 'transforms', workflow: 'actions' };

/** Only a page lists them, with their icons and help. @returns {import('vite').Plugin} */
export function lazyCatalogue({ forPage = true } = {}) {
  return {
    name: 'lazy-catalogue',
    apply: 'build',
    enforce: 'pre',
    load: (id, options) =>
      id.replaceAll('\\', '/').endsWith(CATALOGUE) && !options?.ssr ? catalogueSource(forPage) : null,
  };
}

/** @param {boolean} forPage */
async function catalogueSource(forPage) {
  const modules = await evaluate(`
    export * as pipeline from '$lib/transforms/declarations';
    export * as workflow from '$lib/actions/declarations';
    export { summaryOf } from '$lib/engine/plugin/summary';`);
  const imports = [`import { Catalogue } from '$lib/engine/plugin/catalogue';`];
  const [eager, entries] = [{}, {}];
  for (const [kind, folder] of Object.entries(FOLDERS)) {
    [eager[kind], entries[kind]] = [[], []];
    for (const [name, declaration] of Object.entries(modules[kind])) {
      const module = `$lib/${folder}/${moduleOf(folder, name)}`;
      const { type, formerTypes } = declaration;
      const summary = JSON.stringify(forPage ? modules.summaryOf(kind, declaration) : { type, formerTypes });
      // A new workflow cannot wait.
      if (forPage && declaration.isStart) {
        imports.push(`import { ${name} as ${kind}_${name} } from '${module}';`);
        eager[kind].push(`${kind}_${name}`);
        entries[kind].push(`{ ...${summary}, load: async () => ${kind}_${name} }`);
      } else {
        entries[kind].push(`{ ...${summary}, load: async () => (await import('${module}')).${name} }`);
      }
    }
  }
  return `${imports.join('\n')}
    export const standardCatalogue = new Catalogue([${eager.pipeline}], [${eager.workflow}], {
      pipeline: [${entries.pipeline}],
      workflow: [${entries.workflow}],
    });`;
}

/** @param {string} folder @param {string} name */
function moduleOf(folder, name) {
  const index = readFileSync(join(ROOT, 'src/lib', folder, 'declarations.ts'), 'utf8');
  return new RegExp(`export \\{[^}]*\\b${name}\\b[^}]*\\} from '\\./([^']+)'`).exec(index)[1];
}
