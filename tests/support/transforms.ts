// Transforms that exercise the engine.
import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { integer, text } from '$lib/model/settings/setting';
import { rowGenerator, sequence } from '$lib/transforms/declarations';

const custom = (type, parts) => defineTransform({ type, name: type, settings: {}, ...parts });

/** Rejects each row whose first field is a multiple of `of`. */
export const rejectMultiples = custom('RejectMultiples', {
  settings: { of: integer('of', { label: 'Of' }) },
  errorHop: true,
  run: (context) =>
    mapBatches(context, (batch, report) => {
      for (let row = batch.length - 1; row >= 0; row--) {
        const value = batch.value(row, 0);
        if (value % BigInt(context.settings.of) === 0n)
          report({ row, field: 'n', value: `${value}`, message: 'It divides.', code: 'DIV' });
      }
      return batch;
    }),
});

/** Gives all of its info stream and then all of its input, which is the order that deadlocks a naive engine. */
export const infoFirst = custom('InfoFirst', {
  settings: { from: text('from', { label: 'From', role: 'info' }) },
  async run({ settings, info, input, output }) {
    for (const reader of [info(settings.from), input])
      for await (const batch of reader.borrow()) await output.write(batch);
  },
});

export const neverReads = custom('NeverReads', { run: ({ sleep }) => sleep(1e9) });
export const returnsAtOnce = custom('ReturnsAtOnce', { run: async () => {} });
export const ignoresStop = custom('IgnoresStop', { run: () => new Promise(() => {}) });

export const testTransforms = [rejectMultiples, infoFirst, neverReads, returnsAtOnce, ignoresStop];

/** Nodes `rows` and `numbers`, which give 1 to `count` in the field `n` once joined by `rows > numbers`. */
export function numbered(count, properties = {}) {
  return {
    rows: [rowGenerator, { limit: `${count}` }],
    numbers: [sequence, { field: 'n', max: '999999999999' }, properties],
  };
}

export function range(from, to) {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}
