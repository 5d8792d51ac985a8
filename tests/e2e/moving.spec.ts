import { strToU8, zipSync } from 'fflate';
import { csvInput, job, textOutput, transformation } from '../support/kettle';
import { expect, test } from './app';
import { chooseFiles, projectMenu } from './project';

test('a Kettle project from another machine is converted, has its paths fixed, and runs', async ({ app }) => {
  const files = {
    'main.kjb': job([{ name: 'Load', type: 'TRANS', filename: 'C:\\etl\\load.ktr', cluster: 'Y' }]),
    'load.ktr': transformation([csvInput('${IN}\\items.csv'), textOutput('C:\\etl\\report')]),
    'kettle.properties': 'IN=C:\\\\Users\\\\ana\\\\Downloads',
    'data/items.csv': 'item,count\nbell,2\n',
  };
  const zipped = zipSync(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])),
  );
  const zip = { name: 'etl.zip', mimeType: '', buffer: Buffer.from(zipped) };
  await chooseFiles(app, () => app.button('Import a zip').click(), zip);
  await expect(app.dialog).toContainText('Added 1 pipeline, 1 workflow and 1 variable.');
  await expect(app.dialog).toContainText('It ran on a cluster');
  await app.confirm('Close');
  await app.confirm('Cancel');
  const before = await app.stored('load.hpl');

  await app.reload();
  await projectMenu(app, 'Fix paths from another machine');
  await app.confirm('Fix 3 paths');
  await expect(app.page.getByText('Fixed 3 paths.')).toBeVisible();
  expect(await app.stored('load.hpl')).toBe(before.replace('C:\\etl\\', '${PROJECT_HOME}/'));
  expect(await app.stored('load.ktr')).toBe(files['load.ktr']);
  await app.run();
  expect(await app.stored('report.txt')).toBe('item|count\nbell|2\n');
});
