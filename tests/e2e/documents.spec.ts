import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app';

const FILES = {
  'people.json': '{"people":[{"name":"Zoë","id":9007199254740993},{"name":"Bo","id":2}]}',
  'people.xml': '<people><person id="9007199254740993"><name>Zoë</name></person><person id="2"/></people>',
  'people.yaml': '- {name: Zoë, id: 9007199254740993}\n- {name: Bo, id: 2}',
};

for (const [name, content] of Object.entries(FILES)) {
  test(`${name}, dropped on the canvas, gives its rows`, async ({ app }, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(join(outputDir, name), content);
    await app.newFlow();
    await app.dropFile(join(outputDir, name), await app.at(200, 120));
    await expect(app.nodes).toHaveCount(1);
    await app.run({ name: 'people' });
    await app.showTab('Preview data');
    await expect(app.results).toContainText('9007199254740993');
    await expect(app.results).toContainText('Zoë');
  });
}
