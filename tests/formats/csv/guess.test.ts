import { csvInput } from '$lib/transforms/declarations';
import { describe, expect, test } from 'vitest';
import { NodeFiles } from '../../../src/node/files';
import { folderWith } from '../../support/engine';
import { runTransform } from '../../support/flows';

async function guess(content, chosen) {
  const folder = folderWith({ 'a.csv': content });
  const settings = await csvInput.fromFile.guess(new NodeFiles(folder), 'a.csv', chosen);
  const fields = settings.fields.map(({ name, type, mask }) => `${name} ${type} ${mask}`.trim());
  const read = async () => (await runTransform(csvInput, { ...settings, path: 'a.csv' }, { folder })).output;
  return { ...settings, fields, read, lengths: settings.fields.map(({ length }) => length) };
}

describe('guessing a CSV file', () => {
  test('finds types and masks, and sets no lengths', async () => {
    const guessed = await guess(
      'id,name,price,day\n1,"Pear, ""ripe""\nsoft",1.50,2024-02-03\n2,Fig,,2024-12-31\n',
    );
    expect(guessed).toMatchObject({ separator: ',', enclosure: '"', encoding: 'UTF-8', header: true });
    expect(guessed.fields).toEqual([
      'id Integer 0',
      'name String',
      'price Number 0.00',
      'day Date yyyy-MM-dd',
    ]);
    expect(guessed.lengths).toEqual([-1, -1, -1, -1]);
    expect((await guessed.read())[0].slice(0, 3)).toEqual([1n, 'Pear, "ripe"\nsoft', 1.5]);
  });

  test('reads a European spreadsheet', async () => {
    const guessed = await guess(
      Buffer.from('Ort;Preis;Menge\r\nK\xf6ln \x80;1.234,50;1.200\r\nUlm;-0,50;7\r\n', 'latin1'),
    );
    expect(guessed).toMatchObject({ separator: ';', encoding: 'windows-1252' });
    expect(await guessed.read()).toEqual([
      ['Köln €', 1234.5, 1200n],
      ['Ulm', -0.5, 7n],
    ]);
  });

  test.each([
    ['a\tb\n1\t2,5\n', '$[09]', '"'],
    ['a||b\n1||x|y\n', '||', '"'],
    ['a,,b\n1,,2\n', ',', '"'],
    ['1,5;2,5\n3,5;4,5\n', ';', '"'],
    ['a,tags\n1,x|y\n2,y|z\n', ',', '"'],
    ["a,b\n'x,y',1\n'z',2\n", ',', "'"],
    ['a, b\n1, "x, y"\n2, "z"\n', ', ', '"'],
    ['a,b\n"x,1\ny,2\n', ',', ''],
    ['price\n1,5\n2,25\n', '$[09]', '"'],
  ])('finds the separator and enclosure of %j', async (content, separator, enclosure) => {
    expect(await guess(content)).toMatchObject({ separator, enclosure });
  });

  test.each(['\ufeff', ''])('reads UTF-16 with the mark %j', async (mark) => {
    const guessed = await guess(Buffer.from(`${mark}a\tb\r\né\t1\r\n`, 'utf16le'));
    expect(guessed.encoding).toBe('UTF-16LE');
    expect(await guessed.read()).toEqual([['é', 1n]]);
  });

  test.each([
    [['01234', '98765'], 'String'],
    [['+4930123', '+4940123'], 'String'],
    [['123456789012345678901234', '1'], 'String'],
    [['9007199254740993', '-1'], 'Integer 0'],
    [['0.12345678901234567891', '1.5'], `BigNumber 0.0${'#'.repeat(19)}`],
    [['"$1,234.50"', '-$2.00'], 'Number $#,##0.00'],
    [['true', 'FALSE'], 'Boolean'],
    [['01/02/2024', '13/02/2024'], 'Date dd/MM/yyyy'],
    [['1/2/2024 9:05 PM', '1/13/2024 10:00 AM'], 'Date M/d/yyyy h:mm a'],
    [['01/02/2024', '03/04/2024'], 'String'],
    [['2024-02-30', '2024-01-01'], 'String'],
    [['2024-02-03T04:05:06Z', '2024-02-03T04:05:06+01:00'], "Date yyyy-MM-dd'T'HH:mm:ssXXX"],
  ])('takes %j as %s', async (values, expected) => {
    const guessed = await guess(`n,v\n${values.map((value) => `1,${value}\n`).join('')}`);
    expect(guessed.fields[1]).toBe(`v ${expected}`);
    expect(await guessed.read()).toHaveLength(2);
  });

  test('keeps to UTF-8 in spite of a stray byte, so that a run reports it', async () => {
    const content = Buffer.concat([Buffer.from('a,b\nJosé,Köln\nx,'), Buffer.of(0xff)]);
    expect((await guess(content)).encoding).toBe('UTF-8');
  });

  test('names columns that have no name, or the same one', async () => {
    expect((await guess('a,,A,\nx,y,1,\n')).fields).toEqual(['a String', 'field_2 String', 'A_1 Integer 0']);
  });

  test.each([
    ['1,x\n2,y\n', false],
    ['name,city\nAda,Oslo\n', true],
    ['Ada,Oslo\nBo,Oslo\n', false],
    ['country,2019,2020\nPeru,1,2\n', true],
  ])('finds whether %j has a header', async (content, header) => {
    expect((await guess(content)).header).toBe(header);
  });

  test('looks at the middle and the end of a large file', async () => {
    const rows = (count, cells) => `${cells},"two\nlines, here"\n`.repeat(count);
    const content = `a,b,c,d\n${rows(60_000, '1,2,x')}${rows(20_000, '1.5,2,x')}${rows(60_000, '1,2,x')}1,n/a,\xe9,\n`;
    const guessed = await guess(Buffer.from(content, 'latin1'));
    expect(guessed.fields).toEqual(['a Number 0.##########', 'b String', 'c String', 'd String']);
    expect(guessed.encoding).toBe('windows-1252');
  });

  test("keeps the user's choices", async () => {
    const chosen = { separator: '$[09]', enclosure: '"', encoding: '', header: false };
    const guessed = await guess('a,b\tc\n1,2\t3\n', chosen);
    expect(guessed.fields).toEqual(['field_1 String', 'field_2 String']);
    expect(guessed.separator).toBeUndefined();
  });

  test.each([
    ['Sales report\n\nid,n\n1,2\n3,4\n', 'seems to be on line 3'],
    ['', 'a.csv has no rows'],
    [Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 0, 0, 8, 0, 0, 5]), 'a.csv is not a text file'],
  ])('says why it cannot read %j', async (content, message) => {
    await expect(guess(content)).rejects.toThrow(message);
  });
});
