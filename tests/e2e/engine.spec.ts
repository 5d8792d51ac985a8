// What only the browser's host does: spilling, large files and appending in OPFS.
import { expect, test } from './app';
import { pipeline } from './flows';

const ROWS = 400_000;

for (const engine of ['Local', 'LocalSingle']) {
  test(`${engine} rejoins a split stream, sorts through the disk, appends, and leaves no scratch file`, async ({
    app,
    page,
  }) => {
    const lookup = {
      source: 'side',
      keys: [{ field: 'n', lookupField: 'n' }],
      values: [{ name: 'n', rename: 'found' }],
    };
    const nodes = {
      rows: ['RowGenerator', { limit: `${ROWS}` }],
      count: ['Sequence', { field: 'n' }, { distribute: false }],
      side: ['Dummy'],
      find: ['StreamLookup', lookup],
      sort: ['SortRows', { keys: [{ name: 'found', ascending: false }] }],
      write: ['TextFileOutput', { path: 'out.csv', append: true, lineEnd: 'UNIX' }],
    };
    const hops = ['rows > count > side > find > sort > write', 'count > find'];
    await app.open({
      'spill.hpl': pipeline(nodes, hops, {
        parameters: [{ name: 'SLUICE_MEMORY_BUDGET_MB', defaultValue: '1' }],
      }),
    });
    await app.run({
      options: async () => {
        await app.button('Edit', app.dialog).click();
        await app.field('Engine').selectOption(engine);
        await app.confirm();
      },
    });
    const lines = Array.from({ length: ROWS }, (_, index) => `${ROWS - index},${ROWS - index}\n`).join('');
    expect((await app.stored('out.csv')) === `n,found\n${lines}`).toBe(true);

    await app.run();
    await expect.poll(async () => (await app.stored('out.csv')) === `n,found\n${lines}${lines}`).toBe(true);
    const bulkFiles = await page.evaluate(async () => {
      const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('bulk');
      return (await Array.fromAsync(folder.keys())).length;
    });
    expect(bulkFiles).toBe(2);
  });
}

test('a path outside the project is explained', async ({ app }) => {
  await app.open({
    'far.hpl': pipeline({ read: ['CSVInput', { path: 'C:\\data\\a.csv', fields: [{ name: 'a' }] }] }),
  });
  await app.run({}, 'Failed');
  await expect(app.results).toContainText(
    "Cannot read C:\\data\\a.csv: a browser reaches only the project's files",
  );
});
