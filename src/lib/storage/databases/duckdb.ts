import { messageOf } from '$lib/data/errors';
import { DatabaseError } from '$lib/engine/database/link';
import { duckOptions, type Cell, type DuckDriver } from '$lib/formats/sql/duckdb/driver';
import { DuckLink } from '$lib/formats/sql/duckdb/link';
import { tokensOf } from '$lib/formats/sql/statements';
import {
  createDuckDB,
  DuckDBAccessMode,
  DuckDBDataProtocol,
  VoidLogger,
  type DuckDBBindings,
} from '$duckdb/duckdb-browser-blocking';
import wasmUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { keepEngine } from '../offline/engines';
import { cellsOf } from './arrow-cells';
import { DuckFiles, LOG } from './duckdb-files';
import { passTextsOnHeap } from './duckdb-module';
import { DATA, type FileEngine } from './working-copy';

const NO_EXTENSIONS =
  'In a browser, DuckDB has no extensions and reads no other files. Run this on a server.';
const NEEDS_MORE =
  /exists in the \w+ extension|Extension Autoloading|disabled (by|through) configuration|requires the extension/;

const runtime = new DuckFiles();
let loaded: Promise<DuckDBBindings> | undefined;

async function load(): Promise<DuckDBBindings> {
  await keepEngine('DuckDB', [wasmUrl]);
  // The only way by which it fetches extensions.
  Object.assign(globalThis, { XMLHttpRequest: undefined });
  const bundle = { mainModule: wasmUrl, mainWorker: '' };
  const duckdb = await createDuckDB({ mvp: bundle, eh: bundle }, new VoidLogger(), runtime.calls);
  await duckdb.instantiate(() => {});
  passTextsOnHeap(Reflect.get(duckdb, 'mod'));
  return duckdb;
}

export const openDuckdb: FileEngine = async (connection, files) => {
  const { isReadOnly, settings } = duckOptions(connection);
  if (settings.temp_directory)
    throw new DatabaseError("A browser does not support its option 'temp_directory'.");
  if (isReadOnly && !files?.get(DATA)!.getSize()) throw new DatabaseError('There is no such file.');
  const duckdb = await (loaded ??= load());
  runtime.use(files);
  // Or the log would go through a cache, and not be written at each commit.
  if (files) duckdb.registerFileHandle(LOG, undefined, DuckDBDataProtocol.BROWSER_FSACCESS, true);
  duckdb.open({
    path: files && DATA,
    accessMode: isReadOnly ? DuckDBAccessMode.READ_ONLY : DuckDBAccessMode.READ_WRITE,
    useDirectIO: true,
  });
  const session = duckdb.connect();
  const confined = {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    temp_directory: '',
    enable_external_access: 'false',
  };
  // It has one thread, whatever is asked for.
  for (const [name, value] of Object.entries({ ...settings, threads: '1', ...confined }))
    session.query(`SET GLOBAL ${name} = '${value.replaceAll("'", "''")}'`);

  let last: { sql: string; statement: ReturnType<typeof session.prepare> } | undefined;
  const start = async (
    sql: string,
    parameters: readonly (string | null)[],
  ): ReturnType<typeof session.send> => {
    if (parameters.length === 0) {
      if (/^(install|load|force)$/i.test(tokensOf(sql, 'duckdb')[0]?.[0])) throw new Error(NO_EXTENSIONS);
      return session.send(sql, true);
    }
    if (last?.sql !== sql) {
      const statement = session.prepare(sql);
      last?.statement.close();
      last = { sql, statement };
    }
    return last.statement.send(...parameters);
  };
  const driver: DuckDriver = {
    async query(sql, parameters) {
      const reader = (await start(sql, parameters).catch(explain)).open();
      const next = async (): Promise<Cell[][] | undefined> => {
        try {
          const { done, value } = reader.next();
          return done ? undefined : cellsOf(value);
        } catch (error) {
          // A failure among the rows comes wrapped in another, as JSON.
          const text = messageOf(error);
          return explain(
            text[0] === '{'
              ? new Error(JSON.parse(text).exception_message.replace(/^.*\nError: /, ''))
              : error,
          );
        }
      };
      return { names: reader.schema.fields.map(({ name }) => name), next };
    },
    async close() {
      if (!isReadOnly) session.query('CHECKPOINT');
      last?.statement.close();
      session.close();
      duckdb.reset();
      duckdb.dropFiles();
      if (files?.get(LOG)!.getSize())
        throw new DatabaseError('DuckDB has not brought its log into its file.');
    },
  };
  return new DuckLink(driver);
};

function explain(error: unknown): never {
  const message = messageOf(error);
  // After a trap, nothing in its memory may be written to the file.
  if (error instanceof WebAssembly.RuntimeError) throw new Error(`FATAL Error: ${message}`);
  throw NEEDS_MORE.test(message)
    ? new Error(`${message.split('\n')[0].replace(/\.?$/, '.')} ${NO_EXTENSIONS}`)
    : error;
}
