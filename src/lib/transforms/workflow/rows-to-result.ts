import { mapBatches } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { ArrowUpFromLine } from 'lucide';

export const rowsToResult = defineTransform({
  type: 'RowsToResult',
  name: 'Copy rows to result',
  category: 'Workflow',
  tags: ['return', 'loop', 'hand over'],
  icon: ArrowUpFromLine,
  help: "Hands the rows to the workflow's next action. They are held in memory.",
  settings: {},
  input: 'any-rows',
  run: (context) =>
    mapBatches(context, async (batch) => {
      await context.pipeline.addResultRows(batch);
      return batch;
    }),
});
