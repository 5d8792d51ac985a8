import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fakeHop } from '../support/fake-hop';
import { expect } from './app';
import { expectAccessible } from './axe';
import { pipeline, workflow } from './flows';
import { test } from './servers';

const CSV = 'id,name\n1,Zoë\n2,b\n';
const FLOWS = {
  'copy.hpl': pipeline(
    {
      read: [
        'CSVInput',
        { path: '${PROJECT_HOME}/in.csv', fields: [{ name: 'id', type: 'Integer' }, { name: 'name' }] },
      ],
      write: ['TextFileOutput', { path: '${PROJECT_HOME}/copy.csv', lineEnd: 'UNIX' }],
    },
    ['read > write'],
  ),
  'main.hwf': workflow({ Start: ['SPECIAL'], copy: ['PIPELINE', { file: '${PROJECT_HOME}/copy.hpl' }] }, [
    'Start > copy',
  ]),
  'endless.hpl': pipeline(
    {
      rows: ['RowGenerator', { neverEnding: true, interval: '20' }],
      count: ['Sequence'],
      say: ['WriteToLog'],
    },
    ['rows > count > say'],
  ),
};
const flowFiles = (...names) => Object.fromEntries(names.map((name) => [name, FLOWS[name]]));

test.use({ httpCredentials: { username: 'cluster', password: 'cluster' } });

const originOf = (app) => new URL(app.page.url()).origin;
const serverBar = (app) => app.results.getByRole('group', { name: 'Server' });

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  return { port: `${server.address().port}`, close: () => once(server.close(), 'close') };
}

async function fillServer(app, port) {
  await app.button('New').click();
  await app.choose('New server');
  await app.field('Name').fill('office');
  await app.field('Port').fill(port);
  await app.field('Password').fill('cluster');
}

async function expectVerdict(app, text) {
  await app.button('Test', app.dialog).click();
  await expect(app.dialog.getByRole('alert')).toContainText(text);
}

const remotely = (app, name) => ({
  async options() {
    await app.button('New', app.dialog).click();
    await app.field('Name').fill(name);
    await app.field('Engine').selectOption('Remote');
    await app.suggest(app.field('Server'), 'office');
    await app.confirm();
    await expect(app.field('Run configuration')).toHaveValue(name);
  },
});

test('a pipeline and a workflow run on a server, their output comes back, and its pages show both', async ({
  app,
  page,
  launch,
}) => {
  const { port } = await launch('hop-server', 'localhost', '8085', '--allow-origin', originOf(app));
  await app.open({ ...flowFiles('copy.hpl', 'main.hwf'), 'in.csv': CSV });
  await fillServer(app, port);
  await expectVerdict(app, 'Connected. It is Sluice');
  await app.confirm();

  await app.run(remotely(app, 'Remote Pipeline'));
  expect(await app.metrics('write')).toMatchObject({ Read: '2', Output: '3' });
  await app.showTab('Preview data');
  await expect
    .poll(() => app.gridRows())
    .toEqual([
      ['1', 'Zoë'],
      ['2', 'b'],
    ]);
  await app.showTab('Logging');
  await expect(app.log).toContainText(
    "Execution finished on a remote pipeline engine with run configuration 'Remote Pipeline'",
  );
  await expect(app.file('copy.csv')).toBeHidden();
  await app.button('Bring back 1 file').click();
  expect(await app.stored('copy.csv')).toBe(CSV);

  await app.file('main.hwf').click();
  await app.run(remotely(app, 'Remote Workflow'));
  await expect(app.log).toContainText('write.0 - Finished processing');
  await app.reload();
  await expect(app.button('Bring back 1 file')).toBeVisible();

  const [status] = await Promise.all([
    page.context().waitForEvent('page'),
    serverBar(app).getByRole('link').click(),
  ]);
  await expect(status.getByRole('heading', { level: 1 })).toHaveText('main');
  await status.goto(`http://localhost:${port}/`);
  await status.getByRole('link', { name: 'Show status' }).click();
  await expect(status.getByRole('region', { name: 'Workflows' }).getByRole('row').nth(1)).toContainText(
    /main\s*Finished/,
  );
  await expectAccessible(status);
  await status.getByRole('link', { name: 'View copy' }).click();
  await expect(status.getByRole('region', { name: 'Metrics' })).toContainText(/write\s*Finished/);
  await expect(status.getByRole('log')).toContainText('Execution started for pipeline [copy]');
  await expect
    .poll(() =>
      status.getByRole('img', { name: 'The graph of copy' }).evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await expectAccessible(status);
  await status.getByRole('button', { name: 'Remove copy' }).click();
  await expect(status.getByText('No pipeline has been sent here.')).toBeVisible();
});

test('a remote run is paused from either side, outlives a dropped connection and a reload, and is stopped', async ({
  app,
  context,
  launch,
}) => {
  const { port } = await launch('hop-server', 'localhost', '0', '--allow-origin', originOf(app));
  await app.open(flowFiles('endless.hpl'));
  await fillServer(app, port);
  await app.confirm();
  const list = await context.newPage();
  await list.goto(`http://localhost:${port}/hop/status`);
  await app.launch(remotely(app, 'far'));
  await expect(app.status).toHaveText('Running');

  await app.tool('Pause').click();
  await list.getByRole('button', { name: 'Resume endless' }).click();
  await expect(app.status).toHaveText('Running');
  await context.setOffline(true);
  await expect(serverBar(app)).toContainText('Trying to reach office');
  await context.setOffline(false);
  await expect(serverBar(app)).toContainText('Running on office');
  await list.getByRole('button', { name: 'Pause endless' }).click();
  await expect(app.status).toHaveText('Paused');

  await app.reload();
  await expect(app.status).toHaveText('Paused');
  await app.tool('Stop').click();
  await expect(app.status).toHaveText('Stopped');
  await app.showTab('Logging');
  const { bytes } = await app.download(() => app.button('Download the log').click());
  const numbers = [...bytes.toString().matchAll(/valuename = (\d+)/g)].map(([, number]) => Number(number));
  expect(numbers.length).toBeGreaterThan(0);
  expect(numbers).toEqual(
    Array.from(
      { length: Number(/say\.0 - Finished.* R=(\d+)/.exec(bytes.toString())[1]) },
      (_, row) => row + 1,
    ),
  );
  await expect(list.getByRole('region', { name: 'Pipelines' }).getByRole('row')).toHaveText([
    /Name/,
    /endless\s*Stopped/,
  ]);
});

test("Get fields and preview reach a file on the server's disk, in the app that the server serves", async ({
  app,
  page,
  launch,
}) => {
  const { port, folder } = await launch('hop-server', 'localhost', '0', '--app');
  writeFileSync(join(folder, 'there.csv'), 'city,people\nOulu,214000\nPori,83000\nKemi,19000\n');
  await page.goto(`http://localhost:${port}/`);
  await page.getByRole('link', { name: 'Open the app' }).click();
  await expect(app.button('Run the sample')).toBeVisible();
  await app.open({ ...flowFiles('copy.hpl'), 'in.csv': CSV });
  await fillServer(app, port);
  await app.confirm();
  await app.run(remotely(app, 'far'));

  await app.edit('read', async () => {
    await app.field('File').fill(join(folder, 'there.csv'));
    await app.button('Get fields', app.dialog).click();
    await expect
      .poll(() => app.dialog.locator('input').evaluateAll((boxes) => boxes.map(({ value }) => value)))
      .toContain('people');
  });
  await app.node('read').click();
  await app.tool('Preview').click();
  await expect(app.field('Run configuration')).toHaveValue('far');
  await app.field('Number of rows').fill('2');
  await app.confirm('Quick Launch');
  await expect
    .poll(() => app.gridRows().catch(() => []))
    .toEqual([
      ['Oulu', '214000'],
      ['Pori', '83000'],
    ]);
  await app.button('Get more rows').click();
  await expect.poll(() => app.gridRows()).toEqual([['Kemi', '19000']]);
});

test("Test tells the faults apart, and Hop's server is reached through the proxy", async ({
  app,
  page,
  launch,
}) => {
  const [allowing, refusing] = [
    await launch('hop-server', 'localhost', '0', '--allow-origin', originOf(app)),
    await launch('hop-server', 'localhost', '0'),
  ];
  const hop = fakeHop({ fails: true });
  const [hopServer, closed] = [await listen(hop.handler), await listen()];
  await closed.close();
  await app.newFlow();
  await fillServer(app, closed.port);
  await expectVerdict(app, 'Unreachable');
  await app.field('Port').fill(refusing.port);
  await expectVerdict(app, `Start it with --allow-origin ${originOf(app)}`);
  await app.field('Port').fill(hopServer.port);
  await expectVerdict(app, `hop-gui --proxy http://localhost:${hopServer.port}`);
  await app.field('Port').fill(allowing.port);
  await app.field('Password').fill('guess');
  await expectVerdict(app, 'Wrong password');

  await launch('hop-gui', '--port', closed.port, '--proxy', `http://127.0.0.1:${hopServer.port}`);
  await page.goto(`http://localhost:${closed.port}/`);
  await expect(app.button('Run the sample')).toBeVisible();
  await app.open(flowFiles('copy.hpl'));
  await fillServer(app, hopServer.port);
  await expectVerdict(app, "Connected. It is Apache Hop's server");
  await app.confirm();
  await app.run(remotely(app, 'far'), 'Failed');
  await expect(app.results.getByRole('alert')).toContainText('The disk is odd');
  expect(await app.metrics('read')).toMatchObject({ Written: '2', Errors: '1' });
  expect(hop.state.starts).toBe(1);
});
