// Only workers run transforms and actions. Left in the page's build, that code and its libraries would be in the
// offline copy twice.
import { Visitor } from 'rolldown/utils';

const DECLARING = /^define(Transform|Action)$/;
const RUNNING = ['prepare', 'run'];

/** @returns {import('vite').Plugin} */
export function withoutRuns() {
  return {
    name: 'without-runs',
    apply: 'build',
    enforce: 'pre',
    transform(code, id) {
      // So that what only a run imports of these goes with it.
      if (/src\/lib\/data\/.*\.ts$/.test(id)) return { code, map: null, moduleSideEffects: false };
      if (!/src\/lib\/(transforms|actions)\/.*\.ts$/.test(id)) return null;
      const runs = [];
      new Visitor({
        CallExpression({ callee, arguments: [declaration] }) {
          if (DECLARING.test(callee.name))
            runs.push(...(declaration.properties ?? []).filter(({ key }) => RUNNING.includes(key?.name)));
        },
      }).visit(this.parse(code, { lang: 'ts' }));
      return runs.reduceRight(
        (kept, { key, start, end }) => `${kept.slice(0, start)}${key.name}: undefined${kept.slice(end)}`,
        code,
      );
    },
  };
}
