import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './app';
import { counting, workflow } from './flows';

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious on the main screens, ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const audit = async (screen: string) => {
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ['violations'] })
        .analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect
        .soft(
          serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          screen,
        )
        .toEqual([]);
    };
    const auditOpened = async (screen: string, role: 'dialog' | 'menu' = 'dialog') => {
      await expect(page.getByRole(role)).toBeVisible();
      await audit(screen);
      await page.keyboard.press('Escape');
      await expect(page.getByRole(role)).toBeHidden();
    };

    await audit('first screen');
    const sort = ['SortRows', { keys: [{ name: 'valuename' }] }];
    await app.open({
      'a.hpl': counting(50, { sort }, ['count > sort']),
      'w.hwf': workflow({ Start: ['SPECIAL'], load: ['PIPELINE', { file: 'a.hpl' }] }, ['Start > load']),
    });
    await app.clickCanvas(100, 100);
    await auditOpened('search');
    await app.node('sort').click({ button: 'right' });
    await auditOpened('menu', 'menu');
    await app.node('sort').dblclick();
    await auditOpened('form');
    await app.tool('Debug').click();
    await auditOpened('debug dialog');
    await app.run({ options: () => audit('run dialog') });
    for (const tab of ['Transform metrics', 'Logging', 'Preview data', 'Metrics', 'Performance graph']) {
      await app.showTab(tab);
      await audit(tab);
    }
    await app.showTab('Live data');
    await expect(app.results.getByRole('grid')).toBeVisible();
    await app.tool('History').click();
    await app.dialog.getByRole('button', { name: 'Compare the version that ran' }).click();
    await auditOpened('history');
    await audit('live data');
    await app.file('w.hwf').click();
    await expect(app.node('Start')).toBeVisible();
    await app.run();
    await app.showTab('Metrics');
    await audit('workflow');
  });
}
