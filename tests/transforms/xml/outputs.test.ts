import { xmlWellFormed } from '$lib/actions/declarations';
import { addXml, advancedXmlOutput, xmlJoin, xmlOutput } from '$lib/transforms/declarations';
import { expect, test } from 'vitest';
import { runAction } from '../../support/actions';
import { keyedRows, writeDocument } from '../../support/documents';
import { batchOf, runTransform } from '../../support/flows';

const HEAD = "<?xml version='1.0' encoding='UTF-8'?>\n";

test('XML output splits rows among numbered files', async () => {
  const { written } = await writeDocument(xmlOutput, {
    splitEvery: 2,
    fields: [
      { name: 'k', kind: 'Attribute' },
      { name: 'i', mask: '00' },
    ],
  });
  expect(written).toEqual({
    'o_00001.xml': `${HEAD}<Rows>\n<Row k="a"> <i>01</i></Row>\n<Row k="a"> <i>02</i></Row>\n</Rows>\n`,
    'o_00002.xml': `${HEAD}<Rows>\n<Row k="b"> <i>03</i></Row>\n</Rows>\n`,
  });
});

test('XML output escapes what the encoding lacks, and keeps the old file if a value cannot be XML', async () => {
  const texts = (text) => batchOf(['s String'], [[text]]);
  const { written } = await writeDocument(xmlOutput, { encoding: 'ISO-8859-1' }, texts('é€<]]>'));
  expect(written['o.xml']).toContain('<s>é&#x20ac;&lt;]]&gt;</s>');
  const failed = await writeDocument(xmlOutput, {}, texts('a\x01'), { 'o.xml': 'old' });
  expect(failed.failure.message).toContain('U+0001');
  expect(failed.written).toEqual({ 'o.xml': 'old' });
});

test('Add XML puts attributes on their elements, in order of name', async () => {
  const input = batchOf(
    ['s String', 'i Integer'],
    [
      ['"<', 12345n],
      [null, null],
    ],
  );
  const fields = [
    { name: 'i', nullText: '-' },
    { name: 's', isAttribute: true, parent: 'i' },
    { name: 'i', element: 'a', isAttribute: true, parent: 'i', mask: '0' },
  ];
  expect((await runTransform(addXml, { fields }, { input })).output.map((row) => row[2])).toEqual([
    '<Row><i a="12345" s="&#34;&lt;">12,345</i></Row>',
    '<Row><i a="" s="">-</i></Row>',
  ]);
});

test('XML output (advanced) groups rows, and describes them in an XSD', async () => {
  const children = [
    {
      name: 'g',
      field: 'k',
      isGroup: true,
      children: [
        { name: 'id', kind: 'Attribute', field: 'k' },
        { name: 'l', field: 'i', isLoop: true },
      ],
    },
  ];
  const { written, output } = await writeDocument(advancedXmlOutput, {
    children,
    operation: 'both',
    writesSchema: true,
  });
  const xml = `${HEAD}<Rows>\n<g id="a">\n<l>1</l>\n<l>2</l>\n</g>\n<g id="b">\n<l>3</l>\n</g>\n</Rows>\n`;
  expect([written['o.xml'], output]).toEqual([xml, [['b', 3n, xml]]]);
  expect(written['o.xsd']).toContain(
    '<xs:element name="l" minOccurs="0" maxOccurs="unbounded" type="xs:long"/>',
  );
  expect((await writeDocument(advancedXmlOutput, {}, keyedRows)).failure.message).toContain('For each row');
});

test('XML join puts each part where its key says', async () => {
  const info = {
    a: batchOf(['x String'], [['<r><p i="1"/><p i="2"/><e/></r>']]),
    b: batchOf(
      ['c String', 'y String'],
      [
        ['2', '<s>two</s>'],
        ['1', '<s>one<u/></s>'],
      ],
    ),
  };
  const settings = {
    target: 'a',
    targetField: 'x',
    source: 'b',
    sourceField: 'y',
    result: 'v',
    path: "//p[@i='?']",
    isComplex: true,
    compareField: 'c',
    omitHeader: true,
    omitNulls: true,
  };
  expect((await runTransform(xmlJoin, settings, { info })).output[0][1]).toBe(
    '<r><p i="1"><s>one</s></p><p i="2"><s>two</s></p></r>',
  );
});

test.each([
  ['success_if_no_errors', false],
  ['success_when_at_least', true],
])('the check of well-formed files under %s gives %s', async (successRule, success) => {
  const files = { 'x/a.xml': '<a/>', 'x/b.xml': '<a>', 'x/c.txt': '' };
  const settings = { sources: [{ path: 'x', include: '.*xml' }], successRule, limit: '1' };
  expect((await runAction(xmlWellFormed, settings, { files })).result).toMatchObject({ success, errors: 1 });
});
