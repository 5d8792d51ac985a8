// JSON and JSON Lines, a value at a time.
import type { ReadableFile } from '$lib/engine/host';
import { UTF_8 } from '../text/encodings';
import { DocumentError, headOf, textPieces, unmarkedUtf16, type TextPieces } from '../text/text-pieces';
import { CLOSE_ARRAY, CLOSE_OBJECT, END, JsonScanner, NEEDS_MORE, OPEN_ARRAY, OPEN_OBJECT } from './scanner';
import type { Json } from './value';

/** JavaScript's strings end near twice this. */
const MAX_VALUE_CHARACTERS = 250_000_000;

export interface JsonItem {
  /** Undefined marks the end of a document. */
  readonly value: Json | undefined;
  readonly line: number;
}

/** The list whose items are wanted. */
export interface ListPlace {
  /** From the top of a document. */
  readonly keys: readonly string[];
  /** An object in its place is otherwise taken as the list of its members, and any other value as empty. */
  readonly takesOneValue?: boolean;
}

export async function* jsonPieces(file: ReadableFile): AsyncGenerator<string> {
  yield* textPieces(file, unmarkedUtf16(await headOf(file, 2)) ?? UTF_8);
}

/** The items of a list in each document of the text, or with no `place` the documents whole. They come in runs. */
export async function* jsonItems(pieces: TextPieces, place?: ListPlace): AsyncGenerator<JsonItem[]> {
  const walker = new Walker(place);
  const { scanner } = walker;
  // A value that is cut short is read again once the text has doubled, so that all tries cost twice one.
  let waitsFor = 0;
  for await (const piece of pieces) {
    scanner.text += piece;
    if (scanner.text.length < waitsFor) continue;
    yield walker.advance();
    if (scanner.text.length > MAX_VALUE_CHARACTERS)
      throw new DocumentError(
        'A value of over 250 MB must be read whole. Use paths such as $.list[*].name.',
        scanner.line,
      );
    waitsFor = Math.min(2 * scanner.text.length, MAX_VALUE_CHARACTERS + 1);
  }
  scanner.isComplete = true;
  yield walker.advance();
}

class Walker {
  readonly scanner = new JsonScanner('', false);
  /** The objects on the way to the list, and then the list. */
  private readonly open: { readonly closing: number; isFirst: boolean }[] = [];
  private items: JsonItem[] = [];

  constructor(private readonly place?: ListPlace) {}

  /** Takes whole steps until the text runs out, and keeps what is left of it. */
  advance(): JsonItem[] {
    const { scanner } = this;
    const items = (this.items = []);
    let { at, line } = scanner;
    try {
      while (this.step()) ({ at, line } = scanner);
    } catch (error) {
      if (error !== NEEDS_MORE) throw error;
    }
    Object.assign(scanner, { text: scanner.text.slice(at), at: 0, line });
    return items;
  }

  /** Changes nothing but the scanner until it has read all that it needs. */
  private step(): boolean {
    const { scanner, open, place } = this;
    const inner = open.at(-1);
    if (!inner) {
      if (scanner.peek() === END) return false;
      if (place) this.enter(place);
      else this.take();
    } else if (scanner.hasItem(inner.closing, inner.isFirst)) {
      const key = inner.closing === CLOSE_OBJECT ? scanner.key() : undefined;
      if (open.length > place!.keys.length) this.take();
      else if (key === place!.keys[open.length - 1]) this.enter(place!);
      else scanner.value(open.length);
      inner.isFirst = false;
    } else {
      open.pop();
    }
    if (open.length === 0) this.items.push({ value: undefined, line: scanner.line });
    return true;
  }

  private enter({ keys, takesOneValue }: ListPlace): void {
    const { scanner, open } = this;
    const first = scanner.peek();
    const isList = open.length === keys.length;
    if (isList && takesOneValue && first !== OPEN_ARRAY) return this.take();
    if (first !== OPEN_OBJECT && !(isList && first === OPEN_ARRAY)) return void scanner.value(open.length);
    scanner.at++;
    open.push({ closing: first === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT, isFirst: true });
  }

  private take(): void {
    const { scanner } = this;
    scanner.peek();
    this.items.push({ line: scanner.line, value: scanner.value(this.open.length) });
  }
}
