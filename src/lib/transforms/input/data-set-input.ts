import { writeInPieces } from '$lib/engine/plugin/streaming';
import { defineTransform } from '$lib/engine/plugin/transform';
import { text } from '$lib/model/settings/setting';
import { Sheet } from 'lucide';

const dataSets = () => import('$lib/actions/testing/data-set');

export const dataSetInput = defineTransform({
  type: 'DataSetInput',
  name: 'Data set input',
  category: 'Input',
  tags: ['test data', 'golden', 'static', 'reference'],
  icon: Sheet,
  help: "Reads the rows of one of the project's data sets.",
  settings: {
    dataSet: text('dataSetName', {
      label: 'Data set',
      role: 'metadata',
      of: 'dataset',
      variables: true,
      required: true,
    }),
  },
  input: 'none',
  fields: () => [],
  async discoverFields(context) {
    const { fields } = await (await dataSets()).describeDataSet(context, context.settings.dataSet);
    return fields.map((field) => ({ ...field, origin: '' }));
  },
  async filesRead(context) {
    const stored = await context.metadata.load('dataset', context.settings.dataSet);
    return stored ? [(await dataSets()).dataSetPath(stored, context.variables)] : [];
  },
  async run(context) {
    const { describeDataSet, readDataSet } = await dataSets();
    const { path } = await describeDataSet(context, context.settings.dataSet);
    for await (const batch of readDataSet(context, path, context.outputFields))
      await writeInPieces(context, batch);
  },
});
