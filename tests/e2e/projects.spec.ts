import { strToU8, unzipSync, zipSync } from 'fflate';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app';
import { chooseFiles, openSample, projectMenu } from './project';

const PIPELINE = '<pipeline>\r\n\t<info><name>old</name></info><!-- é --></pipeline>';

test('projects are created, renamed, switched and deleted', async ({ app, page }) => {
  await openSample(app);
  await projectMenu(app, 'New project');
  await app.field('Name').fill('Bike shop');
  await expect(app.dialog).toContainText('Another project has that name');
  await app.field('Name').fill('Second');
  await app.confirm('Create');
  await expect(app.button('Project: Second')).toBeVisible();
  await expect(app.file('make-report.hwf')).toBeHidden();

  await projectMenu(app, 'Rename the project');
  await app.field('Name').fill('Renamed');
  await app.confirm('Rename');
  await projectMenu(app, 'Bike shop');
  await expect(page).toHaveTitle(/^revenue-by-category/);

  await projectMenu(app, 'Delete the project');
  await app.confirm('Delete');
  await expect(app.button('Project: Renamed')).toBeVisible();
  await app.reload();
  await app.button('Project: Renamed').click();
  await expect(page.getByRole('menu')).not.toContainText('Bike shop');
});

test('a zip is imported without its wrapping folder, and exported with the same bytes', async ({ app }) => {
  const files = {
    'project-config.json': strToU8('{ }'),
    'a b/é.hpl': strToU8(PIPELINE),
    'big.bin': new Uint8Array(5e6).map((_, index) => index % 251),
  };
  const wrapped = Object.fromEntries(
    Object.entries(files).map(([path, bytes]) => [`repo/shop/${path}`, bytes]),
  );
  const buffer = Buffer.from(
    zipSync({
      'repo/': new Uint8Array(),
      'repo/shop/': new Uint8Array(),
      ...wrapped,
      '__MACOSX/._x': strToU8('x'),
    }),
  );
  await chooseFiles(app, () => app.button('Import a zip').click(), {
    name: 'shop.zip',
    mimeType: '',
    buffer,
  });
  await app.file('a b').click();
  await app.file('é.hpl').click();
  await expect(app.canvas).toBeVisible();

  const exported = unzipSync((await app.download(() => projectMenu(app, 'Export as zip'))).bytes);
  expect(Object.keys(exported).sort()).toEqual(['a b/', 'a b/é.hpl', 'big.bin', 'project-config.json']);
  for (const [path, bytes] of Object.entries(files))
    expect(Buffer.from(exported[path]).equals(bytes)).toBe(true);
});

for (const [name, bytes, message] of [
  ['cut short', zipSync({ 'a.txt': strToU8('a') }).subarray(0, 40), 'It is not a whole zip file'],
  ['reaching outside', zipSync({ '../a.txt': strToU8('a') }), /cannot be the name|[Uu]nsafe/],
]) {
  test(`a zip that is ${name} is refused, and leaves no project`, async ({ app, page }) => {
    page.removeAllListeners('pageerror');
    await chooseFiles(app, () => app.button('Import a zip').click(), {
      name: 'bad.zip',
      mimeType: '',
      buffer: Buffer.from(bytes),
    });
    await expect(page.getByText('Cannot import bad.zip')).toContainText(message);
    await app.reload();
    await expect(app.button('Run the sample')).toBeVisible();
    await expect(app.button(/^Project:/)).toBeHidden();
  });
}

test('a folder is imported', async ({ app, page }, { outputDir }) => {
  const folder = join(outputDir, 'checkout');
  mkdirSync(join(folder, '.git'), { recursive: true });
  writeFileSync(join(folder, '.git', 'HEAD'), 'x');
  writeFileSync(join(folder, 'old.hpl'), PIPELINE);
  await page.keyboard.press('Control+k');
  await chooseFiles(app, () => app.pick('Import a folder'), folder);
  await expect(app.button('Project: checkout')).toBeVisible();
  expect(await app.stored('old.hpl')).toBe(PIPELINE);
  await expect(app.file('.git')).toBeHidden();
});

test('a folder on disk takes edits and output, and outside changes show', async ({ app, page }) => {
  // The picker is the system's own window. A private folder has the same kind of handle.
  await page.evaluate(async () => {
    const folder = await (
      await navigator.storage.getDirectory()
    ).getDirectoryHandle('checkout', { create: true });
    window.showDirectoryPicker = async () => folder;
    window.readDisk = async (name) => (await (await folder.getFileHandle(name)).getFile()).text();
    window.writeDisk = async (name, text) => {
      const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
      await stream.write(text);
      await stream.close();
    };
  });
  await page.keyboard.press('Control+k');
  await app.pick('Work in a folder on disk');
  await expect(app.button('Project: checkout')).toBeVisible();
  await app.newFlow();
  await app.add('Generate rows', 200, 150);
  await app.add('Text file output', 400, 150);
  await app.connect('Generate rows', 'Text file output');
  await app.edit('Text file output', () => app.field('File').fill('${PROJECT_HOME}/out.txt'));
  await app.run({ name: 'mine' });
  await expect(app.file('out.txt')).toBeVisible();
  expect(await page.evaluate(() => window.readDisk('out.txt'))).toContain('\r\n'.repeat(10));

  const saved = await page.evaluate(() => window.readDisk('mine.hpl'));
  await page.evaluate(
    (text) => window.writeDisk('mine.hpl', text),
    saved.replaceAll('>Generate rows<', '>From git<'),
  );
  await page.evaluate(() => window.writeDisk('pulled.txt', 'x'));
  await expect(app.node('From git')).toBeVisible();
  await expect(app.file('pulled.txt')).toBeVisible();
});
