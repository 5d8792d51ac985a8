import { Decimal } from '$lib/data/decimal';
import { Connection } from '$lib/remote/connection';
import { identify } from '$lib/remote/identify';
import { portablePacker } from '$lib/remote/messages/base64';
import { parseLogText, plainReason } from '$lib/remote/messages/log-text';
import { decode, encode } from '$lib/remote/messages/native';
import { liveResult, plainResult } from '$lib/engine/plain-result';
import { readRows, rowsXml } from '$lib/remote/messages/rows';
import { element, parseMessage } from '$lib/remote/messages/xml';
import { expect, test } from 'vitest';
import { batchOf } from '../support/flows';

const SPECS = [
  's String',
  'i Integer',
  'n Number',
  'big BigNumber',
  'd Date',
  't Timestamp',
  'b Boolean',
  'bin Binary',
];
const ROWS = [
  [
    'a\r\n<é>',
    2n ** 63n - 1n,
    1.5e-20,
    Decimal.parse('12345678901234567890.123'),
    86_400_001,
    1_000_000_001n,
    true,
    new Uint8Array([0, 255]),
  ],
  SPECS.map(() => null),
];

test("every type survives Hop's XML and Sluice's JSON", () => {
  const batch = batchOf(SPECS, ROWS);
  const xml = element('rows', rowsXml([batch], portablePacker));
  expect(readRows(parseMessage(xml.replace(/[\r\n]/g, ''), 'rows'), portablePacker)[0].rows()).toEqual(ROWS);
  expect(liveResult(decode(encode(plainResult({ rows: [batch] })))).rows[0].rows()).toEqual(ROWS);
  expect(() =>
    readRows(parseMessage(xml.replace('9223372036854775807', 'x'), 'rows'), portablePacker),
  ).toThrow("Result row 1, field 'i', is no Integer");
});

test("Hop's log is taken apart, with an error's lines kept together", () => {
  const text = [
    'a - b.0 - ERROR: Unexpected error',
    'a - b.0 - org.apache.hop.HopException: ',
    'a - b.0 - Why',
    'a - b.0 - \tat x.Y(Y.java:1)',
    'a - b.0 - Finished processing (I=0)',
    'main - x - y',
  ]
    .map((line) => `2026/01/02 03:04:05 - ${line}\r\n`)
    .join('');
  const lines = parseLogText(text, ['a', 'a - b']);
  expect(lines.map(({ level, subject, node }) => [level, subject, node])).toEqual([
    ['Error', 'a - b.0', 'a - b'],
    ['Basic', 'a - b.0', 'a - b'],
    ['Basic', 'main', undefined],
  ]);
  expect([plainReason(lines[0].message), lines[2].message, lines[2].time]).toEqual([
    'Unexpected error · Why',
    'x - y',
    Date.UTC(2026, 0, 2, 3, 4, 5),
  ]);
});

test('mixed content is told from a server that is down', async () => {
  const network = {
    origin: 'https://app.example',
    fetch: () => Promise.reject(new TypeError('Failed to fetch')),
  };
  const problemAt = (url) =>
    identify(new Connection({ name: 'a', url, user: '', password: '' }, network)).catch(({ kind }) => kind);
  expect(
    await Promise.all(['http://etl.example', 'https://etl.example', 'http://localhost:1'].map(problemAt)),
  ).toEqual(['Mixed content', 'Unreachable', 'Unreachable']);
});
