// A file system for DuckDB that has only a working copy's files. The library's own also reads the web.
import { messageOf } from '$lib/data/errors';
import { DUCKDB_HEADERS } from '$lib/formats/sql/embedded/database-file';
import {
  BROWSER_RUNTIME,
  DEFAULT_RUNTIME,
  DuckDBDataProtocol,
  failWith,
  readString,
  type DuckDBModule,
  type DuckDBRuntime,
} from '$duckdb/duckdb-browser-blocking';
import type { Module } from './duckdb-module';
import { DATA, type EngineFiles } from './working-copy';

export const LOG = `${DATA}.wal`;

type OpenFile = NonNullable<ReturnType<EngineFiles['get']>>;

export class DuckFiles {
  private files: EngineFiles | undefined;

  readonly calls: DuckDBRuntime = {
    ...DEFAULT_RUNTIME,
    testPlatformFeature: BROWSER_RUNTIME.testPlatformFeature,
    getDefaultDataProtocol: () => DuckDBDataProtocol.BROWSER_FSACCESS,
    openFile: (module, id) =>
      this.withFile(module, id, (file) => {
        // Its size, where its bytes are in memory, and its time.
        const answer = (module as Module)._malloc(24) >>> 0;
        (module as Module).HEAPF64.set([file.getSize(), 0, 0], answer / 8);
        return answer;
      }),
    readFile: (module, id, start, size, at) =>
      this.withFile(module, id, (file) => file.read(heap(module, start, size), { at })),
    writeFile: (module, id, start, size, at) =>
      this.withFile(module, id, (file) => this.write(file, heap(module, start, size), at)),
    truncateFile: (module, id, size) => this.withFile(module, id, (file) => file.truncate(size)),
    checkFile: (module, path, size) => !!this.files?.get(readString(module, path, size))?.getSize(),
  };

  use(files: EngineFiles | undefined): void {
    this.files = files;
    BROWSER_RUNTIME._fileInfoCache.clear();
  }

  /** This build neither flushes files nor removes its log, and would replay what is left of an old one. */
  private write(file: OpenFile, bytes: Uint8Array, at: number): number {
    const log = this.files!.get(LOG)!;
    if (file === log || at >= DUCKDB_HEADERS) return file.write(bytes, { at });
    // A checkpoint ends by writing a header.
    file.flush();
    file.write(bytes, { at });
    file.flush();
    log.truncate(0);
    return bytes.length;
  }

  private withFile<T>(module: DuckDBModule, id: number, work: (file: OpenFile) => T): T {
    try {
      const name = BROWSER_RUNTIME.getFileInfo(module, id)?.fileName ?? '';
      const file = this.files?.get(name);
      if (!file) throw new Error(`There is no file ${name}.`);
      return work(file);
    } catch (error) {
      return failWith(module, messageOf(error)) as never;
    }
  }
}

function heap(module: DuckDBModule, start: number, size: number): Uint8Array {
  return (module as Module).HEAPU8.subarray(start >>> 0, (start >>> 0) + size);
}
