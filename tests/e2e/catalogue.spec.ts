import { standardCatalogue } from '$lib/workers/catalogue';
import { expect, test } from './app';
import { pipeline, workflow } from './flows';

for (const [kind, file, flowOf] of [
  ['pipeline', 'all.hpl', pipeline],
  ['workflow', 'all.hwf', workflow],
] as const) {
  test(`the form of each new node of a ${kind} opens, and changes nothing`, async ({ app, page }) => {
    test.setTimeout(300_000);
    const declarations = standardCatalogue.all(kind);
    const place = (index) => ({ x: 96 + 128 * (index % 12), y: 96 + 112 * Math.floor(index / 12) });
    await app.open({
      [file]: flowOf(
        Object.fromEntries(declarations.map(({ type }, index) => [type, [type, {}, place(index)]])),
      ),
    });
    for (const { type, name } of declarations) {
      await page.keyboard.press('Shift');
      await app.node(type).focus();
      await page.keyboard.press('Enter');
      await expect(app.dialog.getByRole('heading').first()).toHaveText(name);
      await expect(app.dialog.locator('[data-autofocus]'), type).toBeFocused();
      await page.keyboard.press('Enter');
      await expect(app.dialog, type).toBeHidden();
    }
    await expect(app.tool('Undo')).toBeDisabled();
  });
}
