import { expect, test } from './app';
import { counting } from './flows';

test('cases and streams are drawn as hops, and a transform is partitioned', async ({ app }) => {
  const more = {
    route: ['SwitchCase', { field: 'valuename' }],
    one: ['Dummy', {}, { x: 672, y: 64 }],
    rest: ['Dummy', {}, { x: 672, y: 256 }],
    join: [
      'MultiwayMergeJoin',
      { kind: 'FULL OUTER', keys: Array(2).fill({ fields: 'valuename' }) },
      { x: 848, y: 160 },
    ],
  };
  await app.open({ 'a.hpl': counting(9, more, ['count > route']) });
  await app.drag('route', 'one', { shift: true });
  await app.choose('New case');
  await app.field('Value').fill('7');
  await app.confirm();
  await app.connect('route', 'rest', 'Default');
  await app.connect('one', 'join', 'Next stream');
  await app.connect('rest', 'join', 'Next stream');
  for (const label of ['7', 'Default', 'Stream 2'])
    await expect(app.canvas.getByText(label, { exact: true })).toBeVisible();

  await app.nodeMenu('route', 'Partitioning');
  await app.field('Method').selectOption('ModPartitioner');
  await app.suggest(app.field('Field'), 'valuename');
  await app.confirm();
  await expect(app.node('route').getByRole('img', { name: /split by 'valuename'/ })).toBeVisible();

  await app.run();
  expect(await app.metrics('route', 1)).toMatchObject({ Read: '3' });
  expect(await app.metrics('one')).toMatchObject({ Read: '1' });
});
