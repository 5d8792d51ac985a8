import { start } from '$lib/actions/declarations';
import { defineAction } from '$lib/engine/plugin/action';
import { EMPTY_RESULT } from '$lib/engine/result';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { folderWith, startFlow } from './engine';
import { batchOf, workflowOf } from './flows';

/** Every file's text, and each empty folder as `name/`. */
export function contentsOf(folder) {
  const entries = readdirSync(folder, { recursive: true }).flatMap((name) => {
    const [path, key] = [`${folder}/${name}`, name.replaceAll('\\', '/')];
    if (!statSync(path).isDirectory()) return [[key, readFileSync(path, 'latin1')]];
    return readdirSync(path).length === 0 ? [[`${key}/`, '']] : [];
  });
  return Object.fromEntries(entries);
}

/**
 * Starts one action, called `subject`, in a new folder with `files`. It is handed `rows` (of texts) and
 * `resultFiles`. Other options are those of `startFlow`.
 */
export function startAction(declaration, settings, { files, rows, resultFiles = [], ...options } = {}) {
  const folder = options.folder ?? folderWith(files);
  let result;
  const before = defineAction({
    type: 'Before',
    settings: {},
    run: async () => ({
      ...EMPTY_RESULT,
      rows: rows
        ? [
            batchOf(
              rows[0].map((_, index) => `f${index} String`),
              rows,
            ),
          ]
        : [],
      files: resultFiles.map((name) => ({
        path: `${folder}/${name}`,
        kind: name.endsWith('.log') ? 'log' : 'general',
      })),
    }),
  });
  const after = defineAction({
    type: 'After',
    settings: {},
    run: async ({ previous }) => (result = previous),
  });
  const nodes = { Start: [start], before: [before], subject: [declaration, settings], after: [after] };
  const running = startFlow(workflowOf(nodes, ['Start > before > subject > after']), {
    folder,
    actions: [before, after],
    ...options,
  });
  const finished = running.finished.then((run) => ({
    ...run,
    folder,
    result,
    /** Whether the success hop is taken, and the number of errors. */
    outcome: [result?.success, result?.errors],
    message: run.failure?.message.replaceAll(`${folder}/`, ''),
    resultFiles: result?.files.map(({ path }) => path.slice(folder.length + 1)),
    disk: contentsOf(folder),
  }));
  return { ...running, folder, finished };
}

export function runAction(...args) {
  return startAction(...args).finished;
}
