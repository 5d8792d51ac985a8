import { readSettings } from '$lib/model/settings/read';
import { writeSettings } from '$lib/model/settings/write';
import { rootMargin } from '$lib/model/xml/edit';
import { parseXml } from '$lib/model/xml/parse';
import { printNode } from '$lib/model/xml/tree';
import { fileTable, rowForFile } from '$lib/transforms/files/file-table';
import { describe, expect, it } from 'vitest';

const FLATTENED = `<transform>
  <file>
    <name>a</name>
    <filemask>x</filemask>
    <name>b</name>
    <filemask/>
    <type>CSV</type>
  </file>
</transform>`;

function edit(key, xml, change) {
  const schema = { files: fileTable(key) };
  const { root } = parseXml(xml);
  const files = change(readSettings(schema, root).files);
  const written = writeSettings(schema, root, rootMargin(root), { files });
  expect(readSettings(schema, written).files).toEqual(files);
  return printNode(written);
}

describe.each(['file', 'files/file'])('a flattened table of files, where the key is %s', (key) => {
  it('has a row for each name', () => {
    const { files } = readSettings({ files: fileTable(key) }, parseXml(FLATTENED).root);
    expect(files.map(({ path, include }) => path + include)).toEqual(['ax', 'b']);
  });

  it('changes one line for one cell', () => {
    const written = edit(key, FLATTENED, ([a, b]) => [a, { ...b, path: 'c' }]);
    expect(written).toBe(FLATTENED.replace('>b<', '>c<'));
  });

  it('stays flattened as rows come and go, and keeps what is no cell', () => {
    const grown = edit(key, FLATTENED, (rows) => [...rows, rowForFile('c')]);
    expect(grown.match(/<file>/g)).toHaveLength(1);
    expect(edit(key, grown, () => [])).toContain('<file>\n    <type>CSV</type>\n  </file>');
  });
});

it('writes an element for each row where the file has that', () => {
  const written = edit('file', '<t><file><name>a</name></file></t>', (rows) => [...rows, rowForFile('b')]);
  expect(written.match(/<file>/g)).toHaveLength(2);
});
