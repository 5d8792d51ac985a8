// What Get file names and Get subfolder names share: a row for each thing found, after the row that asked for it.
import { Batch } from '$lib/data/batch';
import { makeField, type Field } from '$lib/data/field';
import type { Row } from '$lib/data/value';
import type { FoundFile } from '$lib/engine/file-walk';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';

export const countingSettings = {
  numbers: flag('rownum', { label: 'Number the rows', advanced: true }),
  numberField: text('rownum_field', {
    label: 'Row number field',
    role: 'new-field',
    variables: true,
    advanced: true,
    when: { numbers: true },
  }),
  limit: integer('limit', { label: 'Most rows', help: '0 is no limit.', advanced: true }),
};

type Counting = SettingsOf<typeof countingSettings>;

/** `asker` is a batch of one row. */
export interface Finds {
  readonly found: readonly FoundFile[];
  readonly asker?: Batch;
}

export function pathFields(...names: string[]): Field[] {
  return names.map((name) => makeField(name, 'String', { length: 500 }));
}

export function flagFields(...names: string[]): Field[] {
  return names.map((name) => makeField(name, 'Boolean'));
}

export function countField(name: string): Field {
  return makeField(name, 'Integer', { length: 10 });
}

export function numberFields({ numbers, numberField }: Counting): Field[] {
  return numbers ? [countField(numberField)] : [];
}

export async function writeFinds(
  context: TransformContext<Counting>,
  finds: AsyncIterable<Finds>,
  describe: (file: FoundFile) => Promise<Row>,
): Promise<void> {
  const { settings, outputFields, batchRows } = context;
  const limit = settings.limit > 0 ? settings.limit : Infinity;
  let count = 0;
  for await (const { found, asker } of finds) {
    for (let start = 0; start < found.length && count < limit; start += batchRows) {
      const rows: Row[] = [];
      for (const file of found.slice(start, start + Math.min(batchRows, limit - count)))
        rows.push([...(await describe(file)), BigInt(++count)]);
      const added = Batch.fromRows(outputFields.slice(asker?.fields.length), rows);
      await context.output.write(
        asker?.take(new Int32Array(rows.length)).append(outputFields, ...added.stored) ?? added,
      );
    }
    if (count >= limit) return;
  }
}
