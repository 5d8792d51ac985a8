import { UserError } from '$lib/data/errors';
import { select } from '$lib/formats/json/path';
import { parsePath } from '$lib/formats/json/path-syntax';
import { parseJson } from '$lib/formats/json/scanner';
import { jsonItems } from '$lib/formats/json/stream';
import { PLAIN_STYLE, printJson } from '$lib/formats/json/value';
import { parseDocument } from '$lib/formats/xml/dom';
import { NODE_STYLE, printNode } from '$lib/formats/xml/print';
import { parseYaml } from '$lib/formats/yaml';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const SEEDED = { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const JSON_TEXT = '{"a":[{"b":-1.5e3,"c":"x\\u00e9\\n"},[true,null],12345678901234567890],\'d\':{e:0,}}';
const root = parseJson(JSON_TEXT);

/** The sample with some spans cut out or replaced by others of its own. */
function damaged(sample) {
  const place = fc.nat(sample.length);
  const edit = fc.tuple(place, fc.nat(4), place, fc.nat(6));
  return fc
    .array(edit, { maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (text, [at, cut, from, length]) =>
          text.slice(0, at) + sample.substr(from, length) + text.slice(at + cut),
        sample,
      ),
    );
}

async function outcome(read) {
  try {
    return await read();
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    return 'refused';
  }
}

test.each([
  [
    `$..a[?(@.b < -1 && (@['c'] =~ /x.*/s || !@.z) && @.b in [1,"2"])][0:2].*.concat("a", $.d.e)`,
    (text) => select(parsePath(text).steps, root, { root, missingIsNull: true }),
  ],
  [
    '<!DOCTYPE r [<!ENTITY e "&#65;&f;"><!ENTITY f "x"><!ATTLIST a d (u|v) "&e;">]><r xmlns:p="u"><a p:b="1">&e;<![CDATA[<]]></a><?p q?></r>',
    (text) => printNode(parseDocument(text).document, NODE_STYLE),
  ],
  [
    'a: &x [1, {b: 2020-01-02}]\nc: {<<: *x, ? [k] : !!set {z}}\n---\n- |\n  t\n- !!omap [a: 0x1F]',
    parseYaml,
  ],
])('damage to %j is read or refused', async (sample, read) => {
  expect(await outcome(() => read(sample))).not.toBe('refused');
  await fc.assert(
    fc.asyncProperty(damaged(sample), async (text) => void (await outcome(() => read(text)))),
    SEEDED,
  );
});

test('JSON reads the same wherever its pieces are cut', async () => {
  const read = async (pieces) => {
    const found = [];
    for await (const items of jsonItems(pieces, { keys: ['a'] }))
      for (const { value } of items) found.push(value === undefined ? 'end' : printJson(value, PLAIN_STYLE));
    return found;
  };
  const isSame = async (text, size) =>
    void expect(await outcome(() => read(text.match(new RegExp(`[^]{1,${size}}`, 'g'))))).toEqual(
      await outcome(() => read([text])),
    );
  await fc.assert(fc.asyncProperty(damaged(JSON_TEXT), fc.integer({ min: 1, max: 9 }), isSame), SEEDED);
});
