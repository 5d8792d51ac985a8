// The conformance cases in the browser. It takes minutes, so it runs only with SLUICE_WHOLE_CORPUS=1.
import { strToU8, zipSync } from 'fflate';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { hasCorpus } from '../support/corpus';
import { expect, test } from './app';
import { chooseFiles } from './project';

const CONFORMANCE = '../shared/conformance';
const GROUPS = ['core', 'catalogue', 'files'];
/** All but the last start a program. That one looks for its project's name in its path, which here is /project. */
const NOT_IN_A_BROWSER = /shell-action|execute-process|0005-copy-delete|0007-internal-variables/;

function casesByProject() {
  const lines = hasCorpus ? readFileSync(`${CONFORMANCE}/cases.tsv`, 'utf8').trim().split('\n') : [];
  const projects = new Map<string, string[]>();
  for (const [name, group, needs] of lines.map((line) => line.split('\t'))) {
    const [project, file] = name.split('/');
    if (GROUPS.includes(group) && !needs && !NOT_IN_A_BROWSER.test(file))
      projects.set(project, [...(projects.get(project) ?? []), file]);
  }
  return projects;
}

/** With the variables of Hop's configuration and of the environment in the project's own. */
function zipOf(home: string) {
  const json = (name) =>
    existsSync(join(home, name)) ? JSON.parse(readFileSync(join(home, name), 'utf8')) : {};
  const paths = readdirSync(home, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(home, path)).isFile(),
  );
  const config = json('project-config.json');
  const variables = [json('hop-config.json'), json('dev-env-config.json'), config.config].flatMap(
    (holder) => holder?.variables ?? [],
  );
  return zipSync(
    {
      ...Object.fromEntries(paths.map((path) => [path, readFileSync(join(home, path))])),
      'project-config.json': strToU8(JSON.stringify({ ...config, config: { variables } })),
      output: {},
      files: {},
    },
    { level: 0 },
  );
}

for (const [project, cases] of casesByProject()) {
  test(`the ${cases.length} cases of ${project} pass`, async ({ app, page }) => {
    test.skip(!process.env.SLUICE_WHOLE_CORPUS, 'Set SLUICE_WHOLE_CORPUS=1 to run it.');
    test.setTimeout(1_200_000);
    const home = `${CONFORMANCE}/projects/${project}`;
    const zip = { name: `${project}.zip`, mimeType: 'application/zip', buffer: Buffer.from(zipOf(home)) };
    // Some cases name paths that are not there on purpose.
    const offer = page.getByRole('dialog', { name: 'Paths from another machine' });
    await page.addLocatorHandler(offer, () => app.button('Cancel', offer).click());
    await chooseFiles(app, () => app.button('Import a zip').click(), zip);
    await expect(app.button(`Project: ${project}`)).toBeVisible({ timeout: 120_000 });
    const open = async (file: string) => {
      await page.keyboard.press('Control+k');
      await app.pick(file);
      await expect(page).toHaveTitle(`${file} · Sluice`);
    };
    for (const file of cases) {
      await open(file);
      await app.launch();
      await expect(app.status, file).toHaveText(/Finished|Failed|Stopped/, { timeout: 120_000 });
      const failures = await app.results.getByRole('alert').allInnerTexts();
      expect.soft([file, await app.status.innerText(), ...failures]).toEqual([file, 'Finished']);
      await app.button(`Close ${file}`).click();
      const written = `${parse(file).name}.csv`;
      if (!existsSync(`${home}/expected/${written}`)) continue;
      const { bytes } = await app.download(async () => {
        await page.keyboard.press('Control+k');
        await app.pick(`output/${written}`);
        await app.button('Download', page.getByRole('main')).click();
      });
      expect.soft(bytes.toString('latin1'), file).toBe(readFileSync(`${home}/expected/${written}`, 'latin1'));
      await app.button(`Close ${written}`).click();
    }
  });
}
