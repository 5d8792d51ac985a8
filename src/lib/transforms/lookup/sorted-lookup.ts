import { Batch } from '$lib/data/batch';
import { isNullIn, type Column } from '$lib/data/column';
import { constantColumn } from '$lib/data/column-rows';
import type { Field } from '$lib/data/field';
import { repeatLimit } from '$lib/data/keys/repeat-limit';
import { ROW_NUMBER, rowNumbers } from '$lib/data/keys/row-numbers';
import { exactOrder, KeyChanges } from '$lib/data/keys/row-order';
import { Sorter } from '$lib/engine/sorter';
import { shareOf, type Resources } from '$lib/engine/spill';

/**
 * Lookup rows that do not fit in memory. They and the keys asked for go through one stable sort, which puts each
 * question right after the last lookup row with its key. A second sort puts the answers in the order asked.
 */
export class SortedLookup {
  /** The keys, the values, and the number of a question, which is null in a lookup row. */
  private readonly fields: readonly Field[];
  private readonly byKey: Sorter;
  private readonly changes: KeyChanges;
  private readonly resources: Resources;
  private asked = 0;

  /** `fallback` has one row, for keys that are not found. */
  constructor(
    private readonly keyFields: readonly Field[],
    private readonly fallback: Batch,
    resources: Resources,
  ) {
    const [order, indexes] = [exactOrder(keyFields), [...keyFields.keys()]];
    this.fields = [...keyFields, ...fallback.fields, ROW_NUMBER];
    this.resources = shareOf(resources, 1 / 2);
    this.byKey = new Sorter(this.fields, order, indexes, this.resources);
    this.changes = new KeyChanges(order, indexes);
  }

  /** `rows` has the keys and then the values, and is kept. All come before the first question. */
  add(rows: Batch): Promise<void> {
    return this.byKey.add(rows.append(this.fields, constantColumn('Integer', null, rows.length)));
  }

  ask(keys: readonly Column[], length: number): Promise<void> {
    const blanks = this.fallback.fields.map(({ type }) => constantColumn(type, null, length));
    const numbers = rowNumbers(this.asked, length);
    this.asked += length;
    return this.byKey.add(new Batch(this.fields, [...keys, ...blanks, numbers], length));
  }

  /** The values for each key that was asked for, in turn. */
  async *answers(): AsyncGenerator<Batch> {
    const { fallback, keyFields } = this;
    const width = fallback.fields.length;
    const fields = [...fallback.fields, ROW_NUMBER];
    const byNumber = new Sorter(fields, exactOrder([ROW_NUMBER]), [width], this.resources);
    let carried = fallback;
    for await (const rows of this.byKey.sorted()) {
      const numbers = new Batch([ROW_NUMBER], rows.stored.slice(-1), rows.length);
      const values = new Batch(fallback.fields, rows.stored.slice(keyFields.length, -1), rows.length);
      const choices = Batch.concat(fallback.fields, [fallback, carried, values]);
      const { questions, chosen, last } = choose(numbers.stored[0], this.changes.in(rows));
      for (let start = 0, step = repeatLimit(choices.stored); start < chosen.length; start += step) {
        const answers = choices.take(chosen.subarray(start, start + step));
        await byNumber.add(
          answers.append(fields, ...numbers.take(questions.subarray(start, start + step)).stored),
        );
      }
      carried = choices.take(Int32Array.of(last));
    }
    for await (const { stored, length } of byNumber.sorted())
      yield new Batch(fallback.fields, stored.slice(0, width), length);
  }
}

// The choices for a batch: the fallback, what held at the end of the batch before, and then its own rows.
const [FALLBACK, CARRIED, FIRST_ROW] = [0, 1, 2];

/** The rows that are questions, the choice that answers each, and the one that holds at the end. */
function choose(
  { length, validity }: Column,
  keyStarts: Int32Array,
): { questions: Int32Array; chosen: Int32Array; last: number } {
  const [questions, chosen] = [new Int32Array(length), new Int32Array(length)];
  let count = 0;
  let last = CARRIED;
  for (let row = 0, started = 0; row < length; row++) {
    if (started < keyStarts.length && keyStarts[started] === row) {
      started++;
      last = FALLBACK;
    }
    if (isNullIn(validity, row)) last = FIRST_ROW + row;
    else {
      questions[count] = row;
      chosen[count++] = last;
    }
  }
  return { questions: questions.subarray(0, count), chosen: chosen.subarray(0, count), last };
}
