// What the tests of the transforms that write to databases share.
import { OwnedDatabases } from '$lib/engine/database/access';
import { DatabaseDesk } from '$lib/engine/database/desk';
import { Gate } from '$lib/engine/gate';
import { MetadataStore } from '$lib/engine/project/metadata';
import { Variables } from '$lib/engine/variables';
import { initialSettings } from '$lib/model/settings/values';
import { NodeFiles } from '../../src/node/files';
import { createThreadHost } from '../../src/node/thread-host';
import { testDatabase } from './databases';
import { runTransform } from './flows';

/** The first `width` values of each row on the error hop, and its code. */
export function rejectedOf(run, width) {
  return linesOf(run.rows('rejected').map((row) => [...row.slice(0, width), row.at(-1)]));
}

/** As `testDatabase`, with `write` to run a transform on it, `sqlFor` for its SQL button, and `text` for a query's rows. */
export async function writerDatabase(engine, script, options) {
  const db = await testDatabase(engine, script, options);
  const write = (declaration, settings, input, more) =>
    runTransform(
      declaration,
      { connection: 'db', ...settings },
      { folder: db.folder, input, engine: 'LocalSingle', ...more },
    );
  const sqlFor = async (declaration, settings, input) => {
    const desk = new DatabaseDesk(createThreadHost({ currentFolder: db.folder }));
    return declaration
      .requiredSql({
        settings: { ...initialSettings(declaration.settings), connection: 'db', ...settings },
        input,
        variables: new Variables(),
        metadata: new MetadataStore(new NodeFiles(db.folder), [`${db.folder}/metadata`]),
        databases: new OwnedDatabases(new Gate(), desk.answer),
      })
      .finally(() => desk.close());
  };
  return { ...db, write, sqlFor, text: async (sql) => linesOf(await db.rows(sql)) };
}

/** `1 a | 2 ~`, with `~` for a null. */
export function linesOf(rows) {
  return rows.map((row) => row.map((value) => String(value ?? '~')).join(' ')).join(' | ');
}

/** Hop's I, O and U. */
export function countsOf(run) {
  // A run that its checks stop has no metrics.
  const { input, output, updated } = run.metrics('subject') ?? {};
  return [input, output, updated];
}
