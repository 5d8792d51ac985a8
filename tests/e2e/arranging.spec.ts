import { expect, test, type App } from './app';
import { counting, hopsIn, pipeline, placesIn, read } from './flows';

const at = (x: number, y: number) => ['Dummy', {}, { x, y }];
const scattered = pipeline({ a: at(96, 96), b: at(160, 208), c: at(480, 400) }, ['a > b > c']);
const places = async (app: App) => placesIn(await app.stored('a.hpl'));

test('a drag is one step of undo, which survives saving, and redo brings it back', async ({ app, page }) => {
  await app.open({ 'a.hpl': scattered });
  const start = await app.centre('b');
  await app.drag(start, { x: start.x + 160, y: start.y - 64 });
  expect((await places(app)).b).toEqual([320, 144]);
  await page.keyboard.press('Control+s');
  await app.tool('Undo').click();
  expect(await app.stored('a.hpl')).toBe(Buffer.from(scattered).toString());
  expect(await app.centre('b')).toEqual(start);
  await expect(app.tool('Undo')).toBeDisabled();
  await app.tool('Redo').click();
  expect((await places(app)).b).toEqual([320, 144]);
});

test('a rectangle selects, and the selection is dragged, nudged and deleted together', async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': scattered });
  const [a, b] = [await app.centre('a'), await app.centre('b')];
  await app.drag({ x: a.x - 80, y: a.y - 60 }, { x: b.x + 60, y: b.y + 40 });
  await expect(app.dialog).toBeHidden();
  await app.drag(a, { x: a.x + 32, y: a.y });
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Shift+ArrowRight');
  expect(await places(app)).toEqual({ a: [192, 112], b: [256, 224], c: [480, 400] });

  await app.node('b').click({ modifiers: ['Shift'] });
  await app.node('c').click({ modifiers: ['Control'] });
  await page.keyboard.press('Delete');
  expect(await places(app)).toEqual({ b: [256, 224] });
});

test("a drag past the corner of Hop's canvas moves the file's places, and nothing on the screen", async ({
  app,
  page,
}) => {
  await app.open({ 'a.hpl': scattered });
  const [a, c] = [await app.centre('a'), await app.centre('c')];
  await app.drag(a, { x: a.x - 128, y: a.y });
  expect(await places(app)).toEqual({ a: [64, 96], b: [256, 208], c: [576, 400] });
  expect([await app.centre('a'), await app.centre('c')]).toEqual([{ x: a.x - 128, y: a.y }, c]);
  await page.keyboard.press('Control+z');
  expect([await app.centre('a'), await app.centre('c')]).toEqual([a, c]);
});

test('the toolbar aligns and distributes', async ({ app, page }) => {
  await app.open({ 'a.hpl': scattered });
  await expect(app.tool('Align left')).toBeDisabled();
  await page.keyboard.press('Control+a');
  const outcomes = {
    'Align left': { a: [96, 96], b: [96, 208], c: [96, 400] },
    'Align right': { a: [480, 96], b: [480, 208], c: [480, 400] },
    'Align top': { a: [96, 96], b: [160, 96], c: [480, 96] },
    'Align bottom': { a: [96, 400], b: [160, 400], c: [480, 400] },
    'Distribute horizontally': { a: [96, 96], b: [288, 208], c: [480, 400] },
    'Distribute vertically': { a: [96, 96], b: [160, 248], c: [480, 400] },
  };
  for (const [tool, outcome] of Object.entries(outcomes)) {
    await app.tool(tool).click();
    expect(await places(app), tool).toEqual(outcome);
    await page.keyboard.press('Control+z');
  }
});

test('snapping uses the chosen grid size, and can be turned off', async ({ app, page }) => {
  await app.open({ 'a.hpl': pipeline({ a: at(101, 90), b: at(260, 230) }) });
  for (const item of ['48 pixels', 'Snap to grid', 'Snap while dragging']) {
    await app.tool('Grid').click();
    await app.choose(item);
  }
  expect(await places(app)).toEqual({ a: [96, 96], b: [240, 240] });
  await app.node('a').click();
  await page.keyboard.press('ArrowLeft');
  expect((await places(app)).a).toEqual([95, 96]);
});

test('auto-layout lines a chain up, and zoom, fit and the minimap move the view', async ({ app, page }) => {
  await app.open({ 'a.hpl': scattered });
  await app.tool('Auto-layout').click();
  await expect(app.tool('Undo')).toBeEnabled();
  const { a, b, c } = await places(app);
  expect([b[0] - a[0], c[0] - b[0], b[1], c[1]]).toEqual([160, 160, a[1], a[1]]);

  await app.button('Zoom out').click();
  await expect(app.button('80%')).toBeVisible();
  const { x, y } = await app.at(100, 100);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, 2000);
  await expect(app.node('b')).not.toBeInViewport();
  await app.tool('Zoom to fit').click();
  await expect(app.node('b')).toBeInViewport();
  await expect(app.button('100%')).toBeVisible();

  const minimap = page.getByRole('img', { name: 'Minimap' });
  const [before, grip] = [await app.centre('b'), await app.centre(minimap)];
  await app.drag(grip, { x: grip.x + 20, y: grip.y });
  expect((await app.centre('b')).x).toBeLessThan(before.x - 50);
  await app.button('Minimap').click();
  await expect(minimap).toBeHidden();
});

test('the view pans by middle-drag and zooms in, and the bar of a node follows it', async ({ app, page }) => {
  await app.open({ 'a.hpl': scattered });
  await app.node('b').click();
  const [before, empty] = [await app.centre('b'), await app.at(900, 100)];
  await app.drag(empty, { x: empty.x + 97, y: empty.y + 30 }, { button: 'middle' });
  expect(await app.centre('b')).toEqual({ x: before.x + 100, y: before.y + 30 });
  const bar = await app.centre(page.getByRole('toolbar', { name: 'Actions for b' }));
  expect(Math.abs(bar.x - before.x - 100)).toBeLessThan(2);

  await app.button('Zoom in').click();
  await app.button('125%').click();
  await expect(app.button('100%')).toBeVisible();
  await app.tool('Add transform').click();
  await app.pick('sort');
  await expect(app.hop('b', 'Sort rows')).toBeAttached();
});

test('a note is written, edited, moved and removed', async ({ app, page }) => {
  await app.open({ 'a.hpl': scattered });
  const notes = async () => read(await app.stored('a.hpl')).notes;
  await app.clickCanvas(700, 100, 'right');
  await app.choose('Add note');
  await expect(page.getByRole('textbox', { name: 'Note' })).toBeFocused();
  await page.keyboard.type('Ask <Ann>\nfirst');
  await app.clickCanvas(60, 400);
  await expect(app.dialog).toBeHidden();
  const [written] = await notes();
  expect(written.text).toBe('Ask <Ann>\nfirst');

  const note = app.canvas.getByRole('group', { name: /^Note/ });
  await note.dblclick();
  await page.getByRole('textbox', { name: 'Note' }).fill('Done');
  await page.keyboard.press('Escape');
  const grip = await app.centre(note);
  await app.drag(grip, { x: grip.x + 64, y: grip.y });
  expect(await notes()).toMatchObject([{ text: 'Done', x: written.x + 64 }]);
  await note.click();
  await page.keyboard.press('Delete');
  expect(await notes()).toEqual([]);
});

test("cut, copy and paste go through the system clipboard as Hop's XML", async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open({ 'a.hpl': counting(7), 'b.hpl': pipeline({}) });
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+c');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /<pipeline-transforms>\s*<transforms>\s*<transform>[^]*<limit>7<\/limit>[^]*<order>\s*<hop>\s*<from>rows/,
  );
  await page.keyboard.press('Control+v');
  await expect(app.nodes).toHaveCount(4);
  expect(hopsIn(await app.stored('a.hpl'))).toEqual(['rows > count', 'rows 2 > count 2']);

  await page.keyboard.press('Control+x');
  await expect(app.nodes).toHaveCount(2);
  await app.file('b.hpl').click();
  await expect(app.nodes).toHaveCount(0);
  await app.clickCanvas(200, 200, 'right');
  await app.choose('Paste');
  await expect(app.nodes).toHaveCount(2);
  await app.run();
  expect((await app.metrics('count 2')).Written).toBe('7');

  await page.evaluate(() => navigator.clipboard.writeText('just words'));
  await page.keyboard.press('Control+v');
  await expect(page.getByRole('alert')).toContainText('The clipboard holds no transforms');
});

test('the whole graph is printed on one page, and exported as SVG and PNG', async ({ app, page }) => {
  await app.open({
    'a.hpl': pipeline({ 'a <&> b': at(0, 0), far: at(3000, 2000) }, [{ from: 'a <&> b', to: 'far' }]),
  });
  const output = async (item: string) => {
    await app.tool('Print or export').click();
    await app.choose(item);
  };
  const svg = await app.download(() => output('Export as SVG'));
  const texts = await page.evaluate(
    (source) =>
      [...new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('text')].map(
        (text) => text.textContent,
      ),
    svg.bytes.toString(),
  );
  expect([svg.name, texts]).toEqual(['a.svg', ['a <&> b', 'far']]);

  const png = await app.download(() => output('Export as PNG'));
  expect(png.bytes.subarray(1, 4).toString()).toBe('PNG');
  expect(png.bytes.readUInt32BE(16)).toBeGreaterThan(3048);

  // A headless browser has no print dialog to close, so the page is printed to a PDF in its stead.
  await page.evaluate(() => void (window.print = () => document.body.setAttribute('data-printed', '')));
  await output('Print');
  await expect(page.locator('body[data-printed]')).toBeAttached();
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('img', { name: 'a.hpl' })).toBeInViewport({ ratio: 1 });
  await expect(app.canvas).toBeHidden();
  const pdf = await page.pdf({ preferCSSPageSize: true });
  expect(pdf.toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
});
