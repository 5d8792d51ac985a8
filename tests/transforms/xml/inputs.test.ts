import { getXmlData, xmlInputStream } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { fieldsAt, readDocument, readDropped } from '../../support/documents';
import { folderWith } from '../../support/engine';
import { batchOf, runTransform } from '../../support/flows';

const read = (xml, loop, paths, settings, options) =>
  readDocument(getXmlData, xml, paths, { loop, ...settings }, options);
const ORDERS = '<r><t>T</t><a id="1"><b>x &amp; y</b><b>2</b><!--c--></a><a id="2"><n>1.50</n></a></r>';

describe('Get data from XML', () => {
  test('reads values, attributes, functions and whole nodes', async () => {
    const paths = [
      'b',
      ['id', 'Integer', { node: 'Attribute' }],
      'count(b)',
      '../t',
      ['n', 'Number'],
      ['b', 'String', { result: 'singlenode', repeat: true }],
    ];
    expect((await read(ORDERS, '/r/a', paths)).output).toEqual([
      ['x & y', 1n, '2', 'T', null, '<b>x &amp; y</b>'],
      [null, 2n, '0', 'T', 1.5, '<b>x &amp; y</b>'],
    ]);
  });

  test('drops each pruned element once it is read', async () => {
    const { output } = await read(ORDERS, '/r/a', ['@id', '../t', 'count(../a)'], { prunePath: '/r/a' });
    expect(output).toEqual([
      ['1', 'T', '1'],
      ['2', 'T', '1'],
    ]);
  });

  test('matches names in a default namespace only when told to', async () => {
    const xml = '<r xmlns="d" xmlns:p="p"><a p:i="1"><p:c>2</p:c></a></r>';
    expect((await read(xml, '/r/a', ['@p:i', 'p:c[1]'], { namespaces: true })).output).toEqual([['1', '2']]);
    expect((await read(xml, '/r/a', ['.'])).output).toEqual([]);
  });

  test('keeps quotes in a token as text', async () => {
    const { output } = await read(`<r><a k="o'n">1</a></r>`, '/r/a', ['@k', '../a[@k=@_f0-]'], {
      tokens: true,
    });
    expect(output).toEqual([["o'n", '1']]);
  });

  test.each([
    Buffer.from('\ufeff<r>é</r>'),
    Buffer.from('\ufeff<r>é</r>', 'utf16le'),
    Buffer.from('<r>é</r>', 'utf16le'),
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1'),
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>'),
    Buffer.from('<!DOCTYPE r SYSTEM "none.dtd" [<!ENTITY e "&#233;">]><r>&e;</r>'),
  ])('reads spelling %# as its clean twin', async (bytes) => {
    expect((await read(bytes, '/r', ['.'])).output).toEqual([['é']]);
  });

  const laughs = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join(
    '',
  );
  test.each([
    [Buffer.from('<r>\n\xe9</r>', 'latin1'), /Line 2 of .*in.txt.*not valid UTF-8/],
    ['<r>\n<a></r>', /Line 2 of .*in.txt.*not well-formed/],
    ['<!DOCTYPE r [<!ENTITY e SYSTEM "in.txt">]><r>&e;</r>', /external/],
    [`<!DOCTYPE r [<!ENTITY e0 "ha">${laughs}]><r>&e12;</r>`, /entities expand/],
    ['<r>'.repeat(2000), /1000 levels/],
    ['', /empty/],
  ])('refuses fault %#', async (xml, message) => {
    expect((await read(xml, '/r', ['.'])).failure.message).toMatch(message);
  });

  test('names the line and field of a bad value, or sends its row down the error hop', async () => {
    const given = ['<r>\n<a>1</a>\n<a>x</a></r>', '/r/a', [['.', 'Integer']], {}];
    expect(JSON.stringify((await read(...given)).failure)).toMatch(/(?=.*line 3 of .*in.txt)(?=.*f0)/);
    const run = await read(...given, { errorHop: {} });
    expect([run.output, run.rows('rejected')]).toEqual([
      [[1n]],
      [[null, 1n, "'x' is not an Integer", 'f0', 'GetXMLData001']],
    ]);
  });

  test('reads a field, keeps its row, numbers the rows and stops at the limit', async () => {
    const input = batchOf(['x String'], [['<a>1</a>'], ['<b/>'], ['<a>2</a>'], ['<a>3</a>']]);
    const settings = {
      fromField: true,
      sourceField: 'x',
      loop: '/a',
      fields: fieldsAt(['.']),
      includeNumber: true,
      numberField: 'n',
      limit: 2,
    };
    expect((await runTransform(getXmlData, settings, { input })).output).toEqual([
      ['<a>1</a>', '1', 1n],
      ['<a>2</a>', '2', 2n],
    ]);
  });

  test('sets itself up from a file', async () => {
    const { guessed, output } = await readDropped(
      getXmlData,
      '<r xmlns="u"><t/><l><a id="1"><c><z>007</z></c></a><a id="2"/></l></r>',
    );
    expect([guessed.loop, ...guessed.fields.map(({ name }) => name)]).toEqual(['/r/l/a', 'id', 'c_z']);
    expect(output).toEqual([
      [1n, '007'],
      [2n, null],
    ]);
  });
});

test('XML input stream gives a row for each event, with its place', async () => {
  const folder = folderWith({ 'a.xml': '<p:r xmlns:p="v" c="1">\n <a> x </a></p:r>' });
  const settings = {
    path: 'a.xml',
    hasXmlLocationLine: true,
    hasXmlLocationColumn: true,
    skip: '1',
    limit: '4',
  };
  const { output } = await runTransform(xmlInputStream, settings, { folder });
  expect(output.map((row) => row.join('|'))).toEqual([
    'START_ELEMENT|1|1|1|0|1|/r||r|',
    'ATTRIBUTE|1|1|1|0|1|/r||c|1',
    'START_ELEMENT|2|2|2|1|2|/r/a|/r|a|',
    'CHARACTERS|2|5|2|1|2|/r/a|/r|a|x',
  ]);
});
