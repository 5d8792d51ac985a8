import { expect, test } from './app';
import { addLine, fileMenu, openSample, projectMenu } from './project';

async function newMetadata(app, kind) {
  await app.button('New').click();
  await app.choose('New metadata of another kind');
  await app.pick(kind);
}

async function storedMetadata(app, type, name) {
  for (const folder of ['metadata', type]) {
    if ((await app.file(folder).getAttribute('aria-expanded')) === 'false') await app.file(folder).click();
  }
  return JSON.parse(await app.stored(`${name}.json`));
}

test('a run configuration is made, used, edited and deleted from the run dialog', async ({ app }) => {
  await openSample(app);
  await app.run({
    options: async () => {
      await app.button('New', app.dialog).click();
      await app.field('Name').fill('one thread');
      await app.field('Engine').selectOption({ label: 'Local single threaded' });
      await app.confirm();
      await expect(app.field('Run configuration')).toHaveValue('one thread');
    },
  });
  await app.showTab('Logging');
  await expect(app.log).toContainText("with run configuration 'one thread'");

  await app.tool('Run').click();
  await app.button('Edit', app.dialog).click();
  await app.field('Engine').selectOption('Remote');
  await app.field('Server').fill('far');
  await app.confirm();
  await app.confirm('Cancel');
  const stored = await storedMetadata(app, 'pipeline-run-configuration', 'one thread');
  expect(stored.engineRunConfiguration).toMatchObject({ Remote: { hop_server: 'far' } });

  await app.tool('Run').click();
  await app.button('Manage', app.dialog).click();
  await app.button('Delete one thread').click();
  await app.confirm('Delete');
  await expect(app.button('Delete one thread')).toBeHidden();
  await app.confirm('Done');
  await expect(app.field('Run configuration').getByRole('option')).toHaveText(['local']);
});

test("a server is stored in Hop's form, with its password hidden", async ({ app }) => {
  await app.newFlow();
  await app.button('New').click();
  await app.choose('New server');
  await app.field('Name').fill('office');
  await app.field('Password').fill('cluster');
  await expect(app.field('Password')).toHaveAttribute('type', 'password');
  await app.confirm();
  expect(await storedMetadata(app, 'server', 'office')).toMatchObject({
    name: 'office',
    hostname: 'localhost',
    password: 'Encrypted 2be98afc86aa7f2e4cb1aa265cd86aac8',
  });
  await app.file('office.json').click();
  await expect(app.field('Password')).toHaveValue('cluster');
});

test('every kind of metadata can be made', async ({ app, page }) => {
  test.slow();
  await app.newFlow();
  await app.button('New').click();
  await app.choose('New metadata of another kind');
  await expect(app.dialog.getByRole('option').first()).toBeVisible();
  const kinds = (await app.dialog.getByRole('option').allInnerTexts())
    .map((text) => text.split('\n')[0])
    .slice(0, -1);
  await page.keyboard.press('Escape');
  for (const kind of kinds) {
    await newMetadata(app, kind);
    await expect(page.getByRole('dialog', { name: `New ${kind}` })).toBeVisible();
    await app.field('Name').first().fill('made');
    await app.confirm();
  }
  await newMetadata(app, 'Another kind');
  await app.field('Name').fill('raw');
  await app.field("Hop's type").fill('neo4j-connection');
  await app.confirm();
  await expect(page.getByRole('textbox', { name: 'metadata/neo4j-connection/raw.json' })).toContainText(
    '"name": "raw"',
  );
  await app.file('metadata').click();
  await expect(page.locator('[data-path^="metadata/"]')).toHaveCount(kinds.length + 1);
});

test('project variables and the environment in force reach a run', async ({ app, page }) => {
  await app.newFlow('workflow');
  await app.add('Write to log', 400, 190);
  await app.connect('Start', 'Write to log');
  await app.edit('Write to log', () => app.field('Message').fill('[${REGION} ${TIER}]'));

  await projectMenu(app, 'Project variables');
  await addLine(app, 'Variables', 'REGION', 'north');
  await app.confirm();
  await projectMenu(app, 'Environments');
  for (const name of ['test', 'live']) {
    await app.button('New', app.dialog).click();
    await app.field('Name').fill(name);
    await addLine(app, 'Variables', 'TIER', `${name} tier`);
    await app.confirm();
    await expect(app.field('In force')).toHaveValue(name);
  }
  await app.field('In force').selectOption('test');
  await app.confirm('Done');
  await app.reload();

  await app.run({ name: 'says' });
  await app.showTab('Logging');
  await expect(app.log).toContainText('[north test tier]');
  await fileMenu(app, 'project-config.json', 'Edit as text');
  await expect(page.getByRole('textbox', { name: 'project-config.json' })).toContainText('"value": "north"');
});
