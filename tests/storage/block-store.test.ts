import { BlockStore } from '$lib/storage/databases/block-store';
import fc from 'fast-check';
import { expect, test } from 'vitest';

function memoryFile() {
  let bytes = Buffer.alloc(0);
  const truncate = (size) => (bytes = Buffer.concat([bytes], size));
  return {
    truncate,
    getSize: () => bytes.length,
    read: (into, { at }) => (at < bytes.length ? bytes.copy(into, 0, at) : 0),
    write(from, { at }) {
      if (at + from.length > bytes.length) truncate(at + from.length);
      bytes.set(from, at);
      return from.length;
    },
    flush() {},
    blob: () => new Blob([bytes]),
  };
}

function contents(store) {
  const files = [...store.entries].filter(([, { isFolder }]) => !isFolder);
  return new Map(
    files.map(([path, entry]) => {
      const bytes = Buffer.alloc(entry.size, 255);
      store.read(entry, bytes, 0);
      return [path, bytes.toString('hex')];
    }),
  );
}

const path = fc.constantFrom('/a', '/b', '/c');
const size = fc.oneof(
  fc.nat(30_000),
  fc.nat(4).map((blocks) => 8192 * blocks),
);
const step = fc.tuple(
  fc.constantFrom('write', 'write', 'resize', 'move', 'remove', 'reopen'),
  path,
  path,
  size,
  size,
);

test('it holds what plain files would, however often it is opened again', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
      const files = [memoryFile(), memoryFile(), memoryFile()];
      const plain = new Map();
      let store = new BlockStore(files);
      store.keep();
      steps.forEach(([kind, name, other, at, length], index) => {
        if (!plain.has(name)) store.change(['file', name]);
        const [entry, old] = [store.entries.get(name), plain.get(name) ?? Buffer.alloc(0)];
        plain.set(name, old);
        if (kind === 'write' && length > 0) {
          store.write(entry, Buffer.alloc(length, index + 1), at);
          plain.set(
            name,
            Buffer.concat([old], Math.max(old.length, at + length)).fill(index + 1, at, at + length),
          );
        } else if (kind === 'resize') {
          store.resize(entry, at);
          plain.set(name, Buffer.concat([old], at));
        } else if (kind === 'move' || kind === 'remove') {
          store.change(kind === 'move' ? ['move', name, other] : ['remove', name]);
          plain.delete(name);
          if (kind === 'move') plain.set(other, old);
        } else store = new BlockStore(files);
      });
      expect(contents(store)).toEqual(
        new Map([...plain].map(([name, bytes]) => [name, bytes.toString('hex')])),
      );
      for (const [name, bytes] of plain) {
        const blob = store.blobOf(store.entries.get(name), files[0].blob());
        expect(bytes.equals(new Uint8Array(await blob.arrayBuffer()))).toBe(true);
      }
    }),
  );
});

test('a log that was cut off anywhere gives a tree that it once had', () => {
  const files = [memoryFile(), memoryFile(), memoryFile()];
  const paths = () => [...new BlockStore(files).entries.keys()];
  const store = new BlockStore(files);
  store.change(['file', '/a']);
  expect(paths()).toEqual(['']);
  store.keep();
  store.change(['file', '/b']);
  files[2].truncate(files[2].getSize() - 3);
  expect(paths()).toEqual(['', '/a']);
  files[1].truncate(10);
  expect(paths()).toEqual(['', '/a']);
});
