import { emptyCondition } from '$lib/data/condition';
import { findCycle } from '$lib/model/flow/cycles';
import {
  addNode,
  editFlow,
  editNode,
  editNodeSettings,
  removeHop,
  removeNodes,
  renameNode,
} from '$lib/model/flow/edit';
import { findNode, newFlow, openFlow, saveFlow } from '$lib/model/flow/flow';
import { checkSettings } from '$lib/model/settings/check';
import { readSettings } from '$lib/model/settings/read';
import { choice, condition, flag, integer, table, text } from '$lib/model/settings/setting';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changedLines } from '../support/lines';

const SOURCE = `<?xml version='1.0' encoding="UTF-8"?>
<!-- kept -->
<pipeline flavour = 'odd'>
\t<info><name>caf&#233;</name></info>
\t<order>
\t\t<hop><from>a</from><to>b</to><colour>red</colour></hop>
\t</order>
\t<transform>
\t\t<name>a</name>
\t\t<type>Mine</type>
\t\t<old_title><![CDATA[<x>]]> &amp; y</old_title>
\t\t<next>b</next>
\t\t<rows>
\t\t\t<row>
\t\t\t\t<n>1</n>
\t\t\t\t<secret>one</secret>
\t\t\t</row>
\t\t\t<!-- between -->
\t\t\t<row>
\t\t\t\t<n>2</n>
\t\t\t\t<secret>two</secret>
\t\t\t</row>
\t\t</rows>
\t</transform>
\t<transform><name>b</name><type>Unheard</type><deep><er/></deep></transform>
</pipeline>
`;

const schema = {
  title: text('title', { label: 'Title', formerly: ['old_title'] }),
  next: text('next', { label: 'Next', role: 'target' }),
  on: flag('options/on', { label: 'On', absent: true }),
  size: choice('size', {
    label: 'Size',
    options: { small: 'Small', large: 'Large' },
    aliases: { big: 'large', '': 'large' },
  }),
  rows: table('rows/row', { label: 'Rows', columns: { n: integer('n', { label: 'N' }) } }),
  test: condition('compare/condition', { label: 'Test' }),
};
const schemaOf = (type) => (type === 'Mine' ? schema : undefined);
const open = (source = SOURCE) => openFlow('pipeline', Buffer.from(source));
const print = (flow) => Buffer.from(saveFlow(flow)).toString();
const settingsOf = (flow, name = 'a') => readSettings(schema, findNode(flow, name).element);
const change = (values, flow = open()) => editNodeSettings(flow, 'a', schema, values);

describe('opening and saving', () => {
  test.each([
    ['UTF-8', Buffer.from(SOURCE)],
    ['Windows line ends', Buffer.from(SOURCE.replaceAll('\n', '\r\n'))],
    ['a byte-order mark', Buffer.from(`\ufeff${SOURCE}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${SOURCE}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${SOURCE}`, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(SOURCE.replace('UTF-8', 'ISO-8859-1').replace('&#233;', 'é'), 'latin1')],
  ])('keeps every byte of %s, and any text can be stored', (_, bytes) => {
    const flow = openFlow('pipeline', bytes);
    expect(flow.name).toBe('café');
    expect(bytes.equals(saveFlow(flow))).toBe(true);
    const title = 'é € 😀\nline\r';
    expect(settingsOf(openFlow('pipeline', saveFlow(change({ title }, flow)))).title).toBe(title);
  });

  test.each([
    ['', 'line 1: there is no element'],
    ['<pipeline>\n<a>\n</b></pipeline>', 'line 3: </b> does not close <a> of line 2'],
    ['<pipeline>\n<a>', 'line 2: <a> is never closed'],
    ['<pipeline>\nR&D</pipeline>', 'line 2: a plain &'],
    ['<pipeline>&nbsp;</pipeline>', '&nbsp; is not a known character'],
    ['<pipeline>a < b</pipeline>', 'well-formed tag'],
    ['<!DOCTYPE x [<!ENTITY a "b">]><pipeline/>', 'DOCTYPE'],
    ['<pipeline/><pipeline/>', 'more follows'],
    ['<a>'.repeat(5000), 'nest more than'],
    ['<workflow/>', 'not a pipeline'],
  ])('explains broken file %#', (source, reason) => {
    expect(() => open(source)).toThrow(reason);
  });

  test('reports bytes that are not UTF-8', () => {
    expect(() => openFlow('pipeline', Buffer.from('<pipeline>\né</pipeline>', 'latin1'))).toThrow(
      'Line 2 is not valid UTF-8',
    );
  });
});

describe('settings', () => {
  test('read former names, absent elements and CDATA', () => {
    expect(settingsOf(open())).toMatchObject({
      title: '<x> & y',
      on: true,
      size: 'small',
      rows: [{ n: 1 }, { n: 2 }],
    });
  });

  test('an edit that changes nothing gives the same flow', () => {
    const flow = open();
    expect(change(settingsOf(flow), flow)).toBe(flow);
  });

  test("an option that is switched off is written, in the file's own indentation", () => {
    const edited = change({ on: false });
    expect(changedLines(SOURCE, print(edited))).toEqual({
      removed: [],
      added: ['\t\t<options>', '\t\t\t<on>N</on>', '\t\t</options>'],
    });
    expect(settingsOf(open(print(edited))).on).toBe(false);
  });

  test('a row keeps its unknown elements when others go or it moves', () => {
    expect(print(change({ rows: [{ n: 2 }] }))).toMatch(
      /<rows>\s*<row>\s*<n>2<\/n>\s*<secret>two<\/secret>\s*<\/row>\s*<!-- between -->\s*<\/rows>/,
    );
    expect(print(change({ rows: [{ n: 2 }, { n: 7 }] }))).toMatch(
      /<n>2<\/n>\s*<secret>two[^]*<n>7<\/n>\s*<secret>one/,
    );
  });

  test('an unknown code survives, and is named by the check', () => {
    const withSize = (code) => settingsOf(open(SOURCE.replace('<next>', `<size>${code}</size><next>`)));
    expect([withSize('BIG').size, withSize('').size]).toEqual(['large', 'large']);
    expect(checkSettings(schema, withSize('huge'))).toEqual([
      "The setting 'Size' (size) has the unknown value 'huge'.",
    ]);
  });

  test('a comparison left at = is written', () => {
    const flow = addNode(newFlow('pipeline', 'p'), { type: 'Mine', settings: schema }, { name: 'a' });
    expect(print(flow)).toContain('<function>=</function>');
  });

  test('any values read back after any earlier ones', () => {
    const leaf = fc
      .record({ leftField: fc.string(), negated: fc.boolean() })
      .map((part) => ({ ...emptyCondition(), ...part }));
    const values = fc.record({
      title: fc.string({ unit: 'grapheme' }),
      on: fc.boolean(),
      rows: fc.array(fc.record({ n: fc.integer({ min: -2, max: 2 }) })),
      test: fc.array(leaf, { maxLength: 3 }).map((children) => ({ ...emptyCondition(), children })),
    });
    fc.assert(
      fc.property(values, values, (first, second) => {
        expect(settingsOf(open(print(change(second, change(first)))))).toMatchObject(second);
      }),
    );
  });

  test('a character that XML cannot hold is refused', () => {
    expect(() => change({ title: '\x01' })).toThrow('$[01]');
  });
});

describe('the graph', () => {
  test('renaming reaches hops, ports and error handling', () => {
    const flow = renameNode(
      editFlow(open(), { errorHandling: [{ source: 'a', target: 'b' }] }),
      'b',
      'c',
      schemaOf,
    );
    expect([flow.hops[0].to, settingsOf(flow).next, flow.errorHandling[0].target]).toEqual(['c', 'c', 'c']);
    expect(print(flow)).toContain('<colour>red</colour>');
    expect(print(flow)).toContain('<deep><er/></deep>');
    expect(() => renameNode(flow, 'c', 'A', schemaOf)).toThrow("Another transform is called 'A'");
  });

  test.each([
    ['node', (flow) => removeNodes(flow, ['b'], schemaOf)],
    ['hop', (flow) => removeHop(flow, 'a', 'b', schemaOf)],
  ])('removing a %s clears what pointed along it', (_, remove) => {
    const flow = remove(editFlow(open(), { errorHandling: [{ source: 'a', target: 'b' }] }));
    expect([flow.hops, flow.errorHandling, settingsOf(flow).next]).toEqual([[], [], '']);
  });

  test('an untouched node stays the same object', () => {
    const flow = open();
    expect(editNode(flow, 'a', { x: 5 }).nodes[1]).toBe(flow.nodes[1]);
  });

  test('a cycle is found, and a diamond is not one', () => {
    const hops = (...pairs) => pairs.map(([from, to]) => ({ from, to }));
    expect(findCycle(hops('ab', 'bc', 'cb'))).toEqual(['b', 'c', 'b']);
    expect(findCycle(hops('ab', 'ac', 'bd', 'cd'))).toBeUndefined();
  });
});
