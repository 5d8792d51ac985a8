import { planLook } from '$lib/editor/forms/look-plan';
import { NeedsOtherReader, settingForPath } from '$lib/engine/plugin/file-guesser';
import { initialSettings } from '$lib/model/settings/values';
import { csvInput, textFileInput } from '$lib/transforms/declarations';
import { gzipSync, strToU8 } from 'fflate';
import { expect, test } from 'vitest';
import { NodeFiles } from '../../../src/node/files';
import { folderWith } from '../../support/engine';
import { runTransform } from '../../support/flows';

/** As a drop on the canvas does. */
async function drop(name, content, ask, declaration = name.endsWith('.csv') ? csvInput : textFileInput) {
  const folder = folderWith({ [name]: content });
  const { fromFile, settings: schema, type } = declaration;
  try {
    const guessed = await fromFile.guess(new NodeFiles(folder), name, undefined, ask);
    const settings = { ...guessed, ...settingForPath(schema, fromFile, name) };
    const { output, fields } = await runTransform(declaration, settings, { folder });
    return { type, output, names: fields.map((field) => field.name) };
  } catch (error) {
    if (error instanceof NeedsOtherReader) return drop(name, content, ask, textFileInput);
    throw error;
  }
}

const CLEAN = 'id;code;price\r\n1;007;1,50\r\n2;010;2,25\r\n';
const TWIN = {
  type: 'TextFileInput2',
  names: ['id', 'code', 'price'],
  output: [
    [1n, '007', 1.5],
    [2n, '010', 2.25],
  ],
};

test.each([
  ['a title', 'a.csv', `Prices\r\n\r\nas of May;;\r\n${CLEAN}`],
  ['empty lines', 'a.csv', `\r\n${CLEAN.replace('\n2', '\n\r\n2')}\r\n`],
  ['a title in UTF-16', 'a.csv', Buffer.from(`\ufeffPrices\r\n${CLEAN}`, 'utf16le')],
  ['gzip', 'a.csv.gz', gzipSync(strToU8(CLEAN))],
  ['fixed widths', 'a.prn', 'id  code  price\n1   007    1.50\n2   010    2.25\n'],
])('a file with %s gives the rows of its clean twin', async (_, name, content) => {
  expect(await drop(name, content)).toEqual(TWIN);
});

test('it asks whether the day or the month comes first, and with no answer keeps the text', async () => {
  const text = 'day\n01/01/2024\n01/02/2024\n';
  const questions = [];
  const { output } = await drop('a.csv', text, async (question) => (questions.push(question), 'month first'));
  expect(output[1]).toEqual([+new Date(2024, 0, 2)]);
  expect(questions).toMatchObject([
    {
      message: expect.stringContaining('01/02/2024'),
      options: { 'day first': expect.stringContaining('1 February') },
    },
  ]);
  expect((await drop('a.csv', text, async () => undefined)).output[1]).toEqual(['01/02/2024']);
});

test('Get fields follows the header lines chosen', async () => {
  const files = new NodeFiles(folderWith({ a: 'Title\nid,n\nx,kg\n1,2\n' }));
  const chosen = { ...initialSettings(textFileInput.settings), headerLines: 2 };
  expect((await textFileInput.fromFile.guess(files, 'a', chosen)).fields.map(({ name }) => name)).toEqual([
    'id',
    'n',
  ]);
});

test('a live look writes nothing, and knows when it would call the network', () => {
  const plan = (path) => {
    const { settings, fromFile } = textFileInput;
    return planLook(textFileInput, {
      ...initialSettings(settings),
      ...settingForPath(settings, fromFile, path),
      badLinesFolder: 'bad',
    });
  };
  expect(plan('')).toBeUndefined();
  expect(plan('a.csv').settings.badLinesFolder).toBe('');
  const paths = ['C:\\a.csv', 'zip:file:///a.zip!/a', 'HTTPS://localhost/a', 'gz:http://localhost/a.gz'];
  expect(paths.map((path) => plan(path).callsNetwork)).toEqual([false, false, true, true]);
});
