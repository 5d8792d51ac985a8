// Which lines of a file are rows: those that are no header, footer or page break, and that the filters let through.
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import type { LineBatch } from '$lib/formats/text/line-batch';
import type { TextInputSettings } from './text-file-input-settings';

type Verdict = 'keep' | 'skip' | 'end';

const ENCODED = 'Base64: ';

export class RowLines {
  /** Whether a filter has ended the file. */
  hasEnded = false;
  headerLinesSeen = 0;

  private titleLines: number;
  private readonly headerLines: number;
  private readonly footerLines: number;
  private readonly linesPerRow: number;
  private readonly judge: ((line: string) => Verdict) | undefined;
  /** The latest lines, which may turn out to be the footer. */
  private readonly held: { bytes: Uint8Array; line: number }[] = [];
  private linesToNextPage = 0;
  private rowsOnPage = 0;
  private linesInRow = 0;
  private rowLine = 0;

  constructor(
    private readonly settings: TextInputSettings,
    private readonly out: LineBatch,
  ) {
    const { header, headerLines, footer, footerLines, wrapped, wraps, paged, filters } = settings;
    if (paged && settings.pageRows < 1) throw new UserError("'Rows on a page' must be at least 1.");
    this.titleLines = paged ? settings.titleLines : 0;
    this.headerLines = header ? Math.max(headerLines, 1) : 0;
    this.footerLines = footer ? Math.max(footerLines, 0) : 0;
    this.linesPerRow = 1 + (wrapped ? Math.max(wraps, 0) : 0);
    this.judge = filters.length > 0 ? judgeBy(filters) : undefined;
  }

  /** Adds at most one row to the batch. */
  offer(bytes: Uint8Array, start: number, end: number, line: number): void {
    if (this.titleLines > 0) return void this.titleLines--;
    if (start === end && this.settings.skipEmpty) return;
    if (this.headerLinesSeen < this.headerLines) return void this.headerLinesSeen++;
    const verdict = this.judge?.(decodeUtf8(bytes, start, end)) ?? 'keep';
    if (verdict !== 'keep') return void (this.hasEnded = verdict === 'end');
    if (this.footerLines === 0 || this.settings.paged) return this.add(bytes, start, end, line);
    if (this.held.push({ bytes: bytes.slice(start, end), line }) > this.footerLines) this.addHeld();
  }

  /** As in Hop, a row that has begun takes its further lines even from the footer. */
  finish(): void {
    while (this.linesInRow > 0 && this.held.length > 0) this.addHeld();
    if (this.linesInRow > 0) this.out.endRow(this.rowLine);
  }

  private addHeld(): void {
    const { bytes, line } = this.held.shift()!;
    this.add(bytes, 0, bytes.length, line);
  }

  private add(bytes: Uint8Array, start: number, end: number, line: number): void {
    if (this.linesToNextPage > 0) return void this.linesToNextPage--;
    if (this.linesInRow === 0) this.rowLine = line;
    this.out.appendBytes(bytes, start, end);
    if (++this.linesInRow < this.linesPerRow) return;
    this.linesInRow = 0;
    this.out.endRow(this.rowLine);
    const { paged, pageRows, headerLines } = this.settings;
    if (!paged || ++this.rowsOnPage < pageRows) return;
    this.rowsOnPage = 0;
    // Hop skips a header between pages even where the first page has none.
    this.linesToNextPage = this.footerLines + Math.max(headerLines, 1);
  }
}

function judgeBy(filters: TextInputSettings['filters']): (line: string) => Verdict {
  const tests = filters.map(({ text, position, ...filter }) => {
    const wanted = decoded(text);
    const lower = wanted.toLowerCase();
    const finds = (line: string): boolean =>
      wanted !== '' &&
      (position < 0
        ? line.includes(wanted)
        : line.slice(position, position + wanted.length).toLowerCase() === lower);
    return { ...filter, finds };
  });
  const positive = tests.filter(({ isPositive }) => isPositive);
  const negative = tests.filter(({ isPositive }) => !isPositive);
  return (line) => {
    const against = negative.find(({ finds }) => finds(line));
    if (against) return against.isLast ? 'end' : 'skip';
    return positive.length === 0 || positive.some(({ finds }) => finds(line)) ? 'keep' : 'skip';
  };
}

/** Older files store a filter's text so. */
function decoded(text: string): string {
  if (!text.startsWith(ENCODED)) return text;
  try {
    return decodeUtf8(Uint8Array.from(atob(text.slice(ENCODED.length)), (byte) => byte.charCodeAt(0)));
  } catch {
    return text;
  }
}
