import { expect, test } from './app';
import { workflow } from './flows';

const lines = (source, destination, wildcard = '') => [{ source, destination, wildcard }];

test("file actions work on the project's storage", async ({ app }) => {
  // Large enough to be kept outside IndexedDB.
  const large = 'id,name\n'.repeat(400_000);
  const nodes = {
    Start: ['SPECIAL'],
    copy: [
      'COPY_FILES',
      { lines: lines('${PROJECT_HOME}', '${java.io.tmpdir}/in', '.*csv'), makesFolder: true },
    ],
    zip: [
      'ZIP_FILE',
      {
        path: '${java.io.tmpdir}/in',
        archive: 'work/all.zip',
        makesFolder: true,
        compression: '2',
        afterwards: '1',
      },
    ],
    unzip: ['UNZIP', { path: 'work/all.zip', folder: 'work/out', makesFolder: true, keepsTimes: true }],
    same: ['FILE_COMPARE', { first: 'large.csv', second: 'work/out/large.csv' }],
    windows: ['DOS_UNIX_CONVERTER', { sources: [{ path: 'work/out/small.csv' }] }],
    move: ['MOVE_FILES', { lines: lines('work/out', '${PROJECT_HOME}'), ifThere: 'overwrite_file' }],
    tidy: ['DELETE_FOLDERS', { folders: [{ path: 'work' }] }],
    gone: ['FILE_EXISTS', { file: 'work' }],
    end: ['SUCCESS'],
  };
  const names = Object.keys(nodes);
  const hops = names.slice(2).map((to, index) => ({ from: names[index + 1], to, onSuccess: to !== 'end' }));
  await app.open({
    'files.hwf': workflow(nodes, ['Start > copy', ...hops]),
    'large.csv': large,
    'small.csv': 'a\nb\n',
  });
  await app.run();
  await expect(app.log).toContainText('/project/work does not exist');
  expect(await app.stored('small.csv')).toBe('a\r\nb\r\n');
  expect((await app.stored('large.csv')) === large).toBe(true);
});

test('an action that needs a server is marked, refused here, and offered a remote run', async ({ app }) => {
  const nodes = { Start: ['SPECIAL'], backup: ['SHELL', { isInline: true, script: 'true' }] };
  await app.open({ 'w.hwf': workflow(nodes, ['Start > backup']) });
  await expect(app.node('backup').getByRole('img', { name: /Needs a server/ })).toBeVisible();
  await app.clickCanvas(300, 60);
  await app.dialog.getByRole('combobox').fill('mail');
  await expect(app.dialog.getByRole('option').first()).toContainText('Needs a server');
  await app.page.keyboard.press('Escape');
  await app.edit('backup', () => expect(app.dialog).toContainText('a browser cannot start programs'));

  await app.run({ options: () => expect(app.dialog).toContainText("'backup' needs a server") }, 'Failed');
  await expect(app.log).toContainText("Action 'backup' in w.hwf: Shell needs a server");

  await app.tool('Run').click();
  await app.button('Set one up').click();
  await app.field('Name').fill('office');
  await app.field('Engine').selectOption('Remote');
  await app.confirm();
  await expect(app.field('Run configuration')).toHaveValue('office');
  await app.field('Run configuration').selectOption('local');
  await app.button('Use office').click();
  await expect(app.field('Run configuration')).toHaveValue('office');
  await expect(app.dialog).not.toContainText('needs a server');
});
