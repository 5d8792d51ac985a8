import { expect, test } from './app';
import { counting, endless, read, workflow } from './flows';

const [BLACK, GREEN, RED] = ['rgb(27, 32, 41)', 'rgb(18, 121, 63)', 'rgb(196, 42, 42)'];
const calling = (file: string, place?: object) => ['PIPELINE', { file: `\${PROJECT_HOME}/${file}` }, place];

test('a workflow is drawn, its Pipeline action browses to a file and opens it, and it runs', async ({
  app,
  page,
}) => {
  await app.open({ 'load.hpl': counting(3) });
  await app.newFlow('workflow');
  await app.add('Pipeline', 320, 184);
  await app.add('Success', 520, 184);
  await app.connect('Start', 'Pipeline');
  await app.connect('Pipeline', 'Success');
  await app.edit('Pipeline', async () => {
    await app.button('Browse').click();
    await expect(app.dialog.getByRole('option')).toHaveText([/load\.hpl/, /Upload/]);
    await app.pick('load');
  });
  await app.run({ name: 'nightly' });
  await expect(app.results.getByRole('tab')).toHaveText(['Logging', 'Metrics', 'Problems']);
  await app.results.getByLabel('Search the log').fill('count.0');
  await expect(app.log).toContainText('Finished processing (I=0, O=0, R=3, W=3');
  await expect(app.node('Success').getByRole('img', { name: 'Finished' })).toBeVisible();

  await app.button('Open file').click();
  await expect(page).toHaveTitle(/^load\.hpl/);
  expect((await app.metrics('count')).Written).toBe('3');
});

test("hops are black, green or red, and a click on a hop's icon changes its type", async ({ app }) => {
  await app.open({ 'w.hwf': workflow({ Start: ['SPECIAL'], load: calling('a.hpl'), done: ['SUCCESS'] }) });
  await app.connect('Start', 'load');
  await app.connect('load', 'done');
  await app.button('Unconditional: Start to load').click();
  await expect(app.page.getByRole('alert')).toContainText("'Start' neither succeeds nor fails");
  for (const [type, colour] of [
    ['On success', GREEN],
    ['On failure', RED],
    ['Unconditional', BLACK],
  ]) {
    await expect(app.hop('load', 'done').locator('.line')).toHaveCSS('stroke', colour);
    await app.button(`${type}: load to done`).click();
  }
  await app.clickHop('load', 'done', 'right');
  await app.choose('On failure');
  await expect(app.button('On failure: load to done')).toBeVisible();
  await app.nodeMenu('load', 'Run next actions in parallel');
  await expect(app.node('load')).toContainText('parallel');
  await app.connect('done', 'load');

  const saved = read(await app.stored('w.hwf'));
  expect(saved.hops[1]).toMatchObject({ from: 'load', to: 'done', unconditional: false, onSuccess: false });
  expect(saved.nodes[1].parallel).toBe(true);
});

test('Metrics is a tree of actions in black, green and red, and a child run opens while it runs', async ({
  app,
  page,
}) => {
  const nodes = { Start: ['SPECIAL'], missing: calling('missing.hpl'), wait: calling('endless.hpl') };
  const hops = ['Start > missing', { from: 'missing', to: 'wait', onSuccess: false }];
  await app.open({ 'w.hwf': workflow(nodes, hops), 'endless.hpl': endless });
  await app.launch();
  await app.showTab('Metrics');
  const row = (name: RegExp) => app.results.getByRole('row', { name });
  await expect(row(/^Start Success [\d:]{8} [\d.]+ m?s/)).toHaveCSS('color', GREEN);
  await expect(row(/^missing Failure.*missing\.hpl/)).toHaveCSS('color', RED);
  await expect(row(/wait Running/)).toHaveCSS('color', BLACK);

  await app.button('Open the run of endless').click();
  await expect(page).toHaveTitle(/^endless\.hpl/);
  await expect(app.status).toHaveText('Running');
  const before = Number((await app.metrics('count')).Written);
  await expect.poll(async () => Number((await app.metrics('count')).Written)).toBeGreaterThan(before);
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
  await app.file('w.hwf').click();
  await expect(page).toHaveTitle(/^w\.hwf/);
  await expect(app.status).toHaveText('Stopped');
});

test('a pipeline dragged from the tree becomes an action, and a run can start there', async ({ app }) => {
  await app.open({ 'w.hwf': workflow({ Start: ['SPECIAL'] }), 'load.hpl': counting(3) });
  await app.file('load.hpl').dragTo(app.canvas, { targetPosition: { x: 800, y: 150 } });
  await app.nodeMenu('load.hpl', 'Run from here');
  await app.confirm('Launch');
  await expect(app.status).toHaveText('Finished');
  await app.showTab('Metrics');
  await expect(app.results.getByRole('rowheader')).toHaveText(['load.hpl', /load\s*Open run/]);
});
