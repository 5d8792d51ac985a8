// Drives the app as a person does: with the mouse and the keyboard, by what is on the screen.
import { test as base, expect, type Download, type Locator, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';

export { expect };

export interface Point {
  x: number;
  y: number;
}

export class App {
  constructor(readonly page: Page) {}

  get canvas() {
    return this.page.getByRole('application', { name: 'Canvas' });
  }

  /** The one on top. */
  get dialog() {
    return this.page.getByRole('dialog').last();
  }

  get results() {
    return this.page.getByRole('region', { name: 'Results' });
  }

  get status() {
    return this.page.getByRole('status', { name: 'Run status' });
  }

  get log() {
    return this.page.getByRole('log');
  }

  get nodes() {
    return this.canvas.locator('.svelte-flow__node-step');
  }

  get hops() {
    return this.canvas.locator('.svelte-flow__edge');
  }

  button(name: string | RegExp, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  tool(name: string) {
    return this.button(name, this.page.getByRole('toolbar', { name: 'Toolbar' }));
  }

  field(label: string) {
    return this.dialog.getByLabel(label, { exact: true }).and(this.page.locator('input, select, textarea'));
  }

  node(name: string) {
    return this.canvas.getByRole('group', { name, exact: true });
  }

  hop(from: string, to: string) {
    return this.canvas.locator(`.svelte-flow__edge[data-id=${JSON.stringify(JSON.stringify([from, to]))}]`);
  }

  async choose(item: string) {
    await this.page.getByRole('menu').getByText(item, { exact: true }).click();
    await expect(this.page.getByRole('menu').getByText(item, { exact: true })).toBeHidden();
  }

  async newFlow(kind: 'pipeline' | 'workflow' = 'pipeline') {
    if (await this.button('New').isVisible()) {
      await this.button('New').click();
      await this.choose(`New ${kind}`);
    } else await this.button(`New ${kind}`).click();
    await expect(this.page).toHaveTitle(new RegExp(`^Untitled ${kind}`));
  }

  /** Uploads files into the project, and opens the first. */
  async open(files: Record<string, string | Uint8Array>) {
    await this.page.keyboard.press('Control+k');
    const chooser = this.page.waitForEvent('filechooser');
    await this.pick('Upload files');
    const buffers = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: '',
      buffer: Buffer.from(content),
    }));
    await (await chooser).setFiles(buffers);
    await expect(this.file(buffers.at(-1)!.name)).toBeVisible();
    await this.file(buffers[0].name).click();
    await expect(this.canvas).toBeVisible();
    await this.settle();
  }

  file(name: string) {
    return this.button(name, this.page.getByRole('complementary', { name: 'Files' }));
  }

  /** Types into the search that is opening, and takes the first match. */
  async pick(text: string) {
    await expect(this.dialog.getByRole('combobox')).toBeFocused();
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  /** A point of the canvas, from its top left corner. */
  async at(x: number, y: number): Promise<Point> {
    const box = (await this.canvas.boundingBox())!;
    return { x: box.x + x, y: box.y + y };
  }

  async clickCanvas(x: number, y: number, button: 'left' | 'right' = 'left') {
    const point = await this.at(x, y);
    await this.page.mouse.click(point.x, point.y, { button });
  }

  async add(name: string, x: number, y: number) {
    const count = await this.nodes.count();
    await this.clickCanvas(x, y);
    await this.pick(name);
    await expect(this.nodes).toHaveCount(count + 1);
  }

  async centre(target: Locator | string): Promise<Point> {
    const box = (await (typeof target === 'string' ? this.node(target) : target).boundingBox())!;
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  async drag(
    from: string | Point,
    to: string | Point,
    { button = 'left' as 'left' | 'middle', shift = false } = {},
  ) {
    const [start, end] = await Promise.all(
      [from, to].map((place) => (typeof place === 'string' ? this.centre(place) : place)),
    );
    const { mouse, keyboard } = this.page;
    await mouse.move(start.x, start.y);
    if (shift) await keyboard.down('Shift');
    await mouse.down({ button });
    // A drag is measured from its first move.
    await mouse.move(start.x + 3, start.y);
    await mouse.move(end.x + 3, end.y, { steps: 4 });
    await mouse.up({ button });
    if (shift) await keyboard.up('Shift');
  }

  async connect(from: string, to: string, port?: string) {
    await this.drag(from, to, { shift: true });
    if (port) await this.choose(port);
    await expect(this.hop(from, to)).toBeAttached();
  }

  async clickHop(from: string, to: string, button: 'left' | 'right' = 'left') {
    const [a, b] = [await this.centre(from), await this.centre(to)];
    await this.page.mouse.click(a.x + (b.x - a.x) * 0.36, a.y + (b.y - a.y) * 0.36, { button });
  }

  async nodeMenu(name: string, item: string) {
    await this.node(name).click({ button: 'right' });
    await this.choose(item);
  }

  async edit(name: string, fill: () => Promise<unknown>) {
    await this.node(name).dblclick();
    await expect(this.field('Name')).toBeFocused();
    await fill();
    await this.confirm();
  }

  async confirm(action = 'OK') {
    const button = this.button(action, this.dialog);
    await expect(button).toBeVisible();
    const id = await this.dialog.getAttribute('id');
    await button.click();
    await expect(this.page.locator(`[id="${id}"]`)).toHaveCount(0);
  }

  /** Picks from the list of a text box. */
  async suggest(box: Locator, option: string) {
    await box.click();
    await this.page.getByRole('listbox').getByRole('option', { name: option, exact: true }).click();
  }

  async name(name: string) {
    await expect(this.field('Name')).toBeFocused();
    await this.page.keyboard.type(name);
    await this.page.keyboard.press('Enter');
    await expect(this.page).toHaveTitle(new RegExp(`^${name}\\.h`));
  }

  /** `name` is for a file that has none yet. */
  async launch({ name = '', options = async (): Promise<unknown> => undefined } = {}) {
    await this.tool('Run').click();
    if (name) await this.name(name);
    await expect(this.field('Run configuration')).not.toHaveValue('');
    await options();
    await this.confirm('Launch');
  }

  async run(options: Parameters<App['launch']>[0] = {}, status = 'Finished') {
    await this.launch(options);
    await expect(this.status).toHaveText(/Finished|Failed|Stopped/, { timeout: 90_000 });
    await expect(this.status).toHaveText(status);
  }

  async showTab(name: string) {
    await this.results.getByRole('tab', { name, exact: true }).click();
  }

  /** A line of Transform metrics, by its headings. */
  async metrics(transform: string, copy = 0): Promise<Record<string, string>> {
    const table = this.results.getByRole('table', { name: 'Transform metrics' });
    const row = table
      .getByRole('row')
      .filter({ has: this.button(transform) })
      .nth(copy);
    await expect(row).toBeVisible();
    const [headings, cells] = await Promise.all([
      table.locator('thead th').allInnerTexts(),
      row.locator('th, td').allInnerTexts(),
    ]);
    return Object.fromEntries(headings.map((heading, index) => [heading, cells[index].trim()]));
  }

  /** The cells that the grid on top has drawn. */
  gridRows(): Promise<string[][]> {
    return this.page
      .getByRole('grid')
      .last()
      .evaluate((grid) =>
        [...grid.querySelectorAll('[role=rowgroup] [role=row]')].map((row) =>
          [...row.querySelectorAll('[role=gridcell]')].map((cell) => cell.textContent!),
        ),
      );
  }

  async download(start: () => Promise<unknown>): Promise<{ name: string; bytes: Buffer; file: Download }> {
    const [file] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()), file };
  }

  /** What the project holds under a name that the file tree shows. */
  async stored(name: string): Promise<string> {
    await this.file(name).hover();
    return (await this.download(() => this.button(`Download ${name}`).click())).bytes.toString();
  }

  /** Drops a file from the computer, as the operating system does. */
  async dropFile(path: string, point: Point) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, ...point, data });
  }

  /** Waits until the canvas has drawn what it was given. */
  async settle() {
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
  }

  async reload() {
    await expect(this.page.locator('[data-save-state=saving]')).toHaveCount(0);
    await this.page.reload();
  }
}

/** Every test starts on the first screen, and fails on an error in the console. */
export const test = base.extend<{ app: App; showLiveData: boolean }>({
  // The pane that opens on a selection would move the canvas under tests that go by places on it.
  showLiveData: [false, { option: true }],
  app: async ({ page, showLiveData }, use) => {
    await page.addInitScript((showLiveData) => {
      if (location.protocol.startsWith('http') && !localStorage.getItem('sluice.preferences'))
        localStorage.setItem('sluice.preferences', JSON.stringify({ showLiveData }));
    }, showLiveData);
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto('./');
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await use(new App(page));
    expect(errors).toEqual([]);
  },
});
