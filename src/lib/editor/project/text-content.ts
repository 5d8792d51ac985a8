import { decodeTextFile } from '$lib/model/text-file';

/** A larger file is shown in part, and cannot be edited. */
export const EDITABLE_BYTES = 1_000_000;

export interface TextContent {
  readonly text: string;
  /** The encoding to save it in. Absent where saving could change bytes that the user did not touch. */
  readonly encoding?: string;
  /** Why it cannot be edited. */
  readonly limit?: string;
}

/** Undefined for a file that is not text. */
export async function readText(blob: Blob): Promise<TextContent | undefined> {
  const bytes = new Uint8Array(await blob.slice(0, EDITABLE_BYTES).arrayBuffer());
  const isWhole = blob.size <= EDITABLE_BYTES;
  let content: TextContent;
  try {
    content = decodeTextFile(isWhole ? bytes : bytes.subarray(0, wholeLines(bytes)));
  } catch {
    const limit = 'It is not UTF-8, so it is shown as Windows-1252 and cannot be edited.';
    content = { text: new TextDecoder('windows-1252').decode(bytes), limit };
  }
  if (content.text.includes('\0')) return undefined;
  if (!isWhole) return { text: content.text, limit: 'Only its start is shown, and it cannot be edited.' };
  const lineEnds = new Set(content.text.match(/\r\n?|\n/g));
  return lineEnds.size > 1
    ? { text: content.text, limit: 'It mixes kinds of line end, so it cannot be edited.' }
    : content;
}

// An even length, so that UTF-16 stays whole too.
function wholeLines(bytes: Uint8Array): number {
  return (bytes.lastIndexOf(0x0a) + 1) & ~1;
}
