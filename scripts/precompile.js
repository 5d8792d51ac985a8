// Gives hop-run a quick start. Most of its start, and of each worker's, is V8 compiling the same code again, and
// Node 20 takes V8's compiled code for scripts only, not for modules. precompiled.cjs loads what this writes.
import { transform } from 'esbuild';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { MODULES, SCRIPTS } from './precompiled.cjs';

export async function precompile() {
  rmSync(SCRIPTS, { recursive: true, force: true });
  mkdirSync(SCRIPTS);
  const names = new Set(['hop-run.js', 'worker.js']);
  for (const name of names) {
    const module = sourceOf(name);
    const { code } = await transform(bindConstants(module), {
      sourcefile: name,
      format: 'cjs',
      target: 'node20',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'module.url' },
    });
    for (const [, chunk] of module.matchAll(/(?:from |import |import\()"\.\/([\w.~-]+\.js)"/g))
      if (existsSync(join(MODULES, chunk))) names.add(chunk);
    const source = `(function (module, require) { 'use strict';${code}})`;
    writeFileSync(join(SCRIPTS, name), source);
    writeFileSync(join(SCRIPTS, `${name}.v8`), compileFully(source));
  }
}

/** @param {string} name */
function sourceOf(name) {
  return readFileSync(join(MODULES, name), 'utf8');
}

/**
 * In a script, each use of an import calls a getter, which slows kernels by a third. So what cannot change is read
 * once: functions, constants, and the classes that a capital letter marks.
 * @param {string} module
 */
function bindConstants(module) {
  return module.replace(/^import \{([\w$,\s]+)\} from "\.\/([\w.~-]+\.js)";$/gm, (_, list, chunk) => {
    const declared = sourceOf(chunk).matchAll(
      /^(?:(?:async )?function\*?|const|var(?= [A-Z][\w$]* = )) ([\w$]+)/gm,
    );
    const fixed = new Set(Array.from(declared, ([, name]) => name));
    const names = list.trim().split(/,\s*/);
    const [bound, live] = [true, false].map((wanted) =>
      names.filter((name) => fixed.has(name.split(' ')[0]) === wanted),
    );
    const pattern = bound.map((name) => name.replace(' as ', ': '));
    return `import { ${live} } from "./${chunk}"; const { ${pattern} } = require("./${chunk}");`;
  });
}

/** Left to itself, V8 compiles a function only when it is first called. @param {string} source */
function compileFully(source) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  // Compiled code is refused under other flags than it was saved with.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
