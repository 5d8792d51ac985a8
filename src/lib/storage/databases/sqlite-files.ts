// A file system for SQLite that has only a working copy's files. Temporary ones are in memory.
import type { Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import type { EngineFiles } from './working-copy';

const NAME = 'sluice';

type OpenFile = NonNullable<ReturnType<EngineFiles['get']>>;

/** Gives the function that chooses the files, which gives the name to open them under. */
export function installFiles({ capi, wasm, vfs }: Sqlite3Static): (files: EngineFiles) => string {
  let files: EngineFiles = new Map();
  const opened = new Map<number, OpenFile>();
  const named = (name: number): OpenFile | undefined => files.get(wasm.cstrToJs(name) ?? '');
  const heap = (start: number, size: number): Uint8Array => wasm.heap8u().subarray(start, start + size);
  const attempt = (work: () => unknown): number => {
    try {
      return work() === false ? capi.SQLITE_IOERR_SHORT_READ : 0;
    } catch (error) {
      return (error as Error).name === 'QuotaExceededError' ? capi.SQLITE_FULL : capi.SQLITE_IOERR;
    }
  };

  const io = new capi.sqlite3_io_methods();
  Object.assign(io, { $iVersion: 1 });
  const ioMethods = {
    xClose: (file: number) => attempt(() => void opened.delete(file)),
    xRead: (file: number, into: number, size: number, at: bigint) =>
      attempt(() => {
        const count = opened.get(file)!.read(heap(into, size), { at: Number(at) });
        heap(into, size).fill(0, count);
        return count === size;
      }),
    xWrite: (file: number, from: number, size: number, at: bigint) =>
      attempt(() => opened.get(file)!.write(heap(from, size), { at: Number(at) })),
    xTruncate: (file: number, size: bigint) => attempt(() => opened.get(file)!.truncate(Number(size))),
    xSync: (file: number) => attempt(() => opened.get(file)!.flush()),
    xFileSize: (file: number, size: number) =>
      attempt(() => wasm.poke(size, opened.get(file)!.getSize(), 'i64')),
    xLock: () => 0,
    xUnlock: () => 0,
    xCheckReservedLock: (_: number, isReserved: number) => attempt(() => wasm.poke(isReserved, 0, 'i32')),
    xFileControl: () => capi.SQLITE_NOTFOUND,
    xSectorSize: () => 4096,
    xDeviceCharacteristics: () => 0,
  };

  const system = new capi.sqlite3_vfs();
  const usual = new capi.sqlite3_vfs(capi.sqlite3_vfs_find(null));
  // Their types leave out that the members of these structures have a $ in front.
  const inherited = [
    '$xRandomness',
    '$xSleep',
    '$xCurrentTime',
    '$xCurrentTimeInt64',
    '$szOsFile',
    '$mxPathname',
  ];
  for (const member of inherited) Reflect.set(system, member, Reflect.get(usual, member));
  Object.assign(system, { $iVersion: 2 });
  const systemMethods = {
    xOpen(_: number, name: number, file: number, flags: number, granted: number) {
      const found = named(name);
      if (!found) return capi.SQLITE_CANTOPEN;
      opened.set(file, found);
      wasm.poke(file, io.pointer!, 'i32');
      if (granted) wasm.poke(granted, flags, 'i32');
      return 0;
    },
    xDelete: (_: number, name: number) => attempt(() => (named(name)?.truncate(0), named(name)?.flush())),
    xAccess: (_: number, name: number, __: number, exists: number) =>
      attempt(() => wasm.poke(exists, Number(!!named(name)?.getSize()), 'i32')),
    xFullPathname: (_: number, name: number, room: number, into: number) =>
      wasm.cstrncpy(into, name, room) < room ? 0 : capi.SQLITE_CANTOPEN,
    xGetLastError: () => 0,
  };

  vfs.installVfs({
    io: { struct: io, methods: ioMethods as never },
    vfs: { struct: system, methods: systemMethods as never, name: NAME },
  });
  return (chosen) => ((files = chosen), NAME);
}
