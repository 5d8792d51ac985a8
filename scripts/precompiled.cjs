// Loads what precompile.js wrote. As a worker thread's entry, it loads the transform worker.
const { readFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const { Script } = process.getBuiltinModule('node:vm');

const MODULES = join(__dirname, '../dist/node');
const SCRIPTS = join(MODULES, 'precompiled');
const loaded = new Map();

/** Another version of V8 refuses the compiled code, and compiles the source as usual. @param {string} name */
function load(name) {
  if (loaded.has(name)) return loaded.get(name);
  const filename = join(SCRIPTS, name);
  const script = new Script(readFileSync(filename, 'utf8'), {
    filename,
    cachedData: readFileSync(`${filename}.v8`),
  });
  const chunk = {
    exports: {},
    get url() {
      return pathToFileURL(join(MODULES, name)).href;
    },
  };
  script.runInThisContext()(chunk, (id) => (id.startsWith('./') ? load(id.slice(2)) : module.require(id)));
  loaded.set(name, chunk.exports);
  return chunk.exports;
}

module.exports = { MODULES, SCRIPTS, load };
if (require.main === module) load('worker.js');
