import { Decimal } from '$lib/data/decimal';
import { fragmentOf, readFragment } from '$lib/editor/sharing/link';
import { withoutSecrets } from '$lib/editor/sharing/secrets';
import { openFlow, saveFlow } from '$lib/model/flow/flow';
import * as all from '$lib/transforms/declarations';
import { deflateSync } from 'fflate';
import { expect, test } from 'vitest';
import { batchOf, pipelineOf } from '../support/flows';

const textOf = (flow) => Buffer.from(saveFlow(flow)).toString();

test('a link gives back the pipeline and every kind of value', () => {
  const pipeline = pipelineOf({ 'é <a>': [all.dummy] });
  const rows = batchOf(
    ['s String', 'i Integer', 'n Number', 'g BigNumber', 'd Date', 't Timestamp', 'b Boolean', 'x Binary'],
    [['玄', 2n ** 62n + 1n, 0.1, Decimal.parse('1.50'), 5, 7n, false, Uint8Array.of(0, 255)], []],
  );
  const shared = readFragment(fragmentOf({ name: 'p', pipeline, samples: new Map([['é <a>', rows]]) }));
  expect(shared.pipeline.nodes[0].name).toBe('é <a>');
  expect(shared.samples.get('é <a>').rows()).toEqual(rows.rows());
});

test('a link that is cut, or unpacks without end, is refused', () => {
  const whole = fragmentOf({ name: 'p', pipeline: pipelineOf({ a: [all.dummy] }), samples: new Map() });
  expect(() => readFragment(whole.slice(0, -20))).toThrow('cut short');
  const bomb = Buffer.from(deflateSync(new Uint8Array(2e7))).toString('base64url');
  expect(() => readFragment(`#pipeline=${bomb}`)).toThrow('over 5 MB');
});

test('secrets are left out, and variables stay', () => {
  const own = pipelineOf(
    {
      call: [all.restClient, { url: 'https://me:hush@h.example/a?page=2&api_key=hush', password: 'hush' }],
      other: [all.restClient, { password: '${PASSWORD}' }],
      header: [
        all.constant,
        {
          fields: [
            { name: 'Authorization', value: 'Bearer hush' },
            { name: 'town', value: 'Lille' },
          ],
        },
      ],
    },
    [],
    { parameters: [{ name: 'DB_PASSWORD', defaultValue: 'hush', description: '' }] },
  );
  const unknown =
    '<transform><name>u</name><type>Other</type><secretKey>hush</secretKey><x>Encrypted 2be98a</x><!-- hush --></transform></pipeline>';
  const { flow, removed } = withoutSecrets(
    openFlow('pipeline', Buffer.from(textOf(own).replace('</pipeline>', unknown))),
  );
  expect(textOf(flow)).not.toMatch(/hush|2be98a/);
  for (const kept of ['https://h.example/a?page=2&amp;api_key=<', '${PASSWORD}', 'Lille'])
    expect(textOf(flow)).toContain(kept);
  expect(removed).toBe(7);
});

test('no setting of a new transform is taken for a secret', () => {
  const pipeline = pipelineOf(Object.fromEntries(Object.values(all).map((one) => [one.type, [one]])));
  expect(textOf(withoutSecrets(pipeline).flow)).toBe(textOf(pipeline));
});
