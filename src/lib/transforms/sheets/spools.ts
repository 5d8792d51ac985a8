// The rows of any number of sheets wait in one scratch file.
import { encodeUtf8 } from '$lib/data/utf8';
import type { FileSystem, ScratchFile } from '$lib/engine/host';
import type { Spool } from '$lib/formats/spreadsheet/draft';

const HELD_CHARACTERS = 2 ** 18;

interface Pending {
  text: string;
  readonly pieces: { position: number; size: number }[];
}

export class Spools {
  private file: ScratchFile | undefined;
  private size = 0;
  private held = 0;
  private readonly waiting = new Set<Pending>();

  constructor(private readonly files: FileSystem) {}

  get isFull(): boolean {
    return this.held >= HELD_CHARACTERS;
  }

  open(): Spool {
    const own: Pending = { text: '', pieces: [] };
    return {
      add: (text) => {
        if (own.text === '') this.waiting.add(own);
        own.text += text;
        this.held += text.length;
      },
      pieces: () => this.piecesOf(own),
    };
  }

  async flush(): Promise<void> {
    this.file ??= await this.files.openScratch();
    for (const one of this.waiting) {
      const bytes = encodeUtf8(one.text);
      one.text = '';
      one.pieces.push({ position: this.size, size: bytes.length });
      await this.file.write(bytes, this.size);
      this.size += bytes.length;
    }
    this.waiting.clear();
    this.held = 0;
  }

  private async *piecesOf(own: Pending): AsyncGenerator<Uint8Array> {
    this.waiting.delete(own);
    for (const { position, size } of own.pieces) {
      const bytes = new Uint8Array(size);
      await this.file!.read(bytes, position);
      yield bytes;
    }
    yield encodeUtf8(own.text);
  }
}
