// Changing line ends in a stream of bytes. A CR that no LF follows is no line end.
const [LF, CR] = [10, 13];

/** Takes a file's pieces in order, and an empty one at its end. */
export type LineEndChanger = (piece: Uint8Array) => Uint8Array;

export function toWindows(): LineEndChanger {
  let last = 0;
  return (piece) => {
    const changed = new Uint8Array(2 * piece.length);
    let size = 0;
    for (const byte of piece) {
      if (byte === LF && last !== CR) changed[size++] = CR;
      changed[size++] = last = byte;
    }
    return changed.subarray(0, size);
  };
}

export function toUnix(): LineEndChanger {
  let holdsReturn = false;
  return (piece) => {
    if (piece.length === 0) return holdsReturn ? Uint8Array.of(CR) : piece;
    const changed = new Uint8Array(piece.length + 1);
    let size = 0;
    for (const byte of piece) {
      if (holdsReturn && byte !== LF) changed[size++] = CR;
      holdsReturn = byte === CR;
      if (!holdsReturn) changed[size++] = byte;
    }
    return changed.subarray(0, size);
  };
}

export async function hasUnixLineEnd(pieces: AsyncIterable<Uint8Array>): Promise<boolean> {
  let last: number | undefined;
  for await (const piece of pieces) {
    for (let at = piece.indexOf(LF); at >= 0; at = piece.indexOf(LF, at + 1))
      if ((at > 0 ? piece[at - 1] : last) !== CR) return true;
    last = piece.at(-1);
  }
  return false;
}
