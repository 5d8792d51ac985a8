// A copy of a workbook's archive, with some parts changed.
import { UserError } from '$lib/data/errors';
import { encodeUtf8 } from '$lib/data/utf8';
import { ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';
import '../zip/archive';
import type { Sink, Spool } from './draft';
import { Package } from './package';

type Pieces = () => AsyncIterable<Uint8Array>;
type Content = string | Pieces;

/** Excel takes a larger part only in a kind of zip that it does not always open. */
const MAX_PART_BYTES = 2 ** 32 - 1;

export function packageOf(texts: Readonly<Record<string, string>>): Package {
  const entries = Object.entries(texts).map(([name, text]) => {
    const bytes = encodeUtf8(text);
    return {
      name,
      isFolder: false,
      size: bytes.length,
      modified: 0,
      unpackTo: (write: Sink) => write(bytes),
    };
  });
  return new Package(entries, Infinity);
}

export class Parts {
  private readonly contents = new Map<string, Content>();
  private readonly spooled = new Set<string>();

  constructor(private readonly archive: Package) {
    for (const { name, isFolder } of archive.entries)
      if (!isFolder) this.set(name, () => archive.pieces(name));
  }

  has(name: string): boolean {
    return this.contents.has(name);
  }

  async text(name: string): Promise<string> {
    const content = this.contents.get(name);
    if (content === undefined) throw new UserError(`its part ${name} is missing`);
    if (typeof content === 'string') return content;
    if (this.spooled.has(name)) return new Response(streamOf(name, content)).text();
    return (await this.archive.text(name)).replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, '$1UTF-8');
  }

  set(name: string, content: Content): void {
    this.contents.set(name, content);
  }

  setAround(name: string, before: string, spool: Spool, after: string): void {
    this.spooled.add(name);
    this.set(name, async function* () {
      yield encodeUtf8(before);
      yield* spool.pieces();
      yield encodeUtf8(after);
    });
  }

  async change(name: string, edit: (text: string) => string): Promise<void> {
    this.set(name, edit(await this.text(name)));
  }

  remove(name: string): void {
    this.contents.delete(name);
  }

  /** The first free name like `name`, by the number before its extension. */
  freeName(name: string): string {
    if (!this.has(name)) return name;
    for (let number = 1; ; number++) {
      const free = name.replace(/\d*(\.\w+)$/, `${number}$1`);
      if (!this.has(free)) return free;
    }
  }

  /** Holds all its XML in memory from then on. */
  async asPackage(): Promise<Package> {
    const texts: Record<string, string> = {};
    for (const name of this.contents.keys())
      if (/\.(xml|rels)$/.test(name)) this.set(name, (texts[name] = await this.text(name)));
    return packageOf(texts);
  }

  async save(write: Sink): Promise<void> {
    const zip = new ZipWriter(new WritableStream({ write }), { zip64: false, extendedTimestamp: false });
    for (const [name, content] of this.contents) {
      // An ods file is known by these bytes, which must come first, plain and with their size.
      const options = name === 'mimetype' ? { level: 0, dataDescriptor: false } : {};
      await zip.add(name, streamOf(name, content), options);
    }
    await zip.close();
  }
}

function streamOf(name: string, content: Content): ReadableStream<Uint8Array> {
  const pieces =
    typeof content === 'string' ? [encodeUtf8(content)].values() : content()[Symbol.asyncIterator]();
  let size = 0;
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) return controller.close();
      if ((size += value.length) > MAX_PART_BYTES)
        throw new UserError(`its part ${name} passes 4 GB. Split it`);
      controller.enqueue(value);
    },
  });
}
