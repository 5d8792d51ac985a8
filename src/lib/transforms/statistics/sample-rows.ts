import { UserError } from '$lib/data/errors';
import { appendFields } from '$lib/data/field';
import { rowNumbers } from '$lib/data/keys/row-numbers';
import { defineTransform } from '$lib/engine/plugin/transform';
import { text } from '$lib/model/settings/setting';
import { ListChecks } from 'lucide';
import { takeFlagged } from '../conditions';
import { counterField } from '../list-settings';

export const sampleRows = defineTransform({
  type: 'SampleRows',
  name: 'Sample rows',
  category: 'Statistics',
  tags: ['limit', 'top', 'head', 'first', 'range', 'line numbers'],
  icon: ListChecks,
  help: 'Keeps the rows that have certain numbers, counting from 1.',
  settings: {
    ranges: text('linesrange', {
      label: 'Rows to keep',
      help: 'Numbers and ranges, such as 1..10,25,50..60.',
      initial: '1',
      variables: true,
    }),
    numberField: text('linenumfield', {
      label: "Field for the row's number",
      help: 'Optional.',
      role: 'new-field',
      variables: true,
    }),
  },
  caveats: ({ ranges }) =>
    /\s/.test(ranges) ? ['Hop ignores a number or range that has a space in or beside it.'] : [],
  fields: ({ settings: { numberField }, input }) =>
    numberField ? appendFields(input, counterField(numberField)) : input,
  async run({ settings, input, output, outputFields }) {
    const ranges = readRanges(settings.ranges);
    let first = 1;
    for await (const batch of input.borrow()) {
      const flags = new Uint8Array(batch.length);
      for (const [from, to] of ranges)
        if (to >= first) flags.fill(1, Math.max(from - first, 0), to - first + 1);
      const rows = settings.numberField ? batch.append(outputFields, rowNumbers(first, batch.length)) : batch;
      await output.write(takeFlagged(rows, flags, 1));
      first += batch.length;
    }
  },
});

function readRanges(list: string): [from: number, to: number][] {
  const parts = list.split(',').map((part) => part.trim());
  return parts.filter(Boolean).map((part) => {
    const [, from, to = from] = /^(\d+)(?:\s*\.\.\s*(\d+))?$/.exec(part) ?? [];
    if (Number(from) <= Number(to)) return [Number(from), Number(to)];
    throw new UserError(`'Rows to keep' has '${part}', which is neither a number nor a range such as 5..10.`);
  });
}
