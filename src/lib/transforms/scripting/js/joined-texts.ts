import { RawText } from '$lib/formats/script/sandbox';
import type { Wire } from '$lib/formats/script/wire';

export const SEPARATOR = '\x01';

/** Columns of text cross the sandbox's wall as one string each, unless they hold the separator or a NUL. */
export class JoinedTexts {
  private readonly inputs: string[] = [];
  private readonly outputs: Wire[][] = [];

  /** What to send as JSON: the values themselves, or only where the nulls are. */
  offer(at: number, values: Wire[]): Wire[] | { nulls: number[] } {
    this.inputs[at] = values.join(SEPARATOR);
    if (
      this.inputs[at].includes('\0') ||
      values.some((value) => (value as string | null)?.includes(SEPARATOR))
    )
      return values;
    const nulls: number[] = [];
    values.forEach((value, row) => value === null && nulls.push(row));
    return { nulls };
  }

  input(at: number): RawText {
    return new RawText(this.inputs[at]);
  }

  /** False where a text holds the separator. */
  accept(at: number, count: number, nulls: readonly number[], text: string): boolean {
    const values: Wire[] = (this.outputs[at] = text.split(SEPARATOR));
    for (const row of nulls) values[row] = null;
    return values.length === count;
  }

  output(at: number): Wire[] {
    return this.outputs[at];
  }
}
