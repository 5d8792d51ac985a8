import { start, success } from '$lib/actions/declarations';
import { parseCells } from '$lib/editor/forms/table-rows';
import { copyItems, pasteItems } from '$lib/editor/operations/clipboard';
import { problemOf } from '$lib/editor/operations/problems';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import { Variables } from '$lib/engine/variables';
import { catalogue } from '$lib/look/declarations';
import { hopViews } from '$lib/look/hop-views';
import { addHop, spliceIntoHop } from '$lib/look/hops';
import { namedOutputs } from '$lib/look/ports';
import { newFlow, openFlow, saveFlow } from '$lib/model/flow/flow';
import { table, text } from '$lib/model/settings/setting';
import { csvInput, dummy, filterRows, sortRows, streamLookup } from '$lib/transforms/declarations';
import { describe, expect, it, onTestFinished } from 'vitest';
import { pipelineOf, workflowOf } from '../support/flows';

const labels = (flow) => hopViews(flow).map(({ from, to, label }) => `${from} > ${to} ${label}`.trim());
const textOf = (flow) => Buffer.from(saveFlow(flow)).toString();
const inPlace = (corner) => corner;

describe('ports', () => {
  it('offers each line of a table of targets, and a new line', () => {
    const columns = {
      value: text('value', { label: 'Value' }),
      to: text('to', { label: 'To', role: 'target' }),
    };
    const cases = {
      ...dummy,
      type: 'Cases',
      settings: { cases: table('cases/case', { label: 'Cases', columns }) },
    };
    catalogue.transforms.set(cases.type, cases);
    onTestFinished(() => void catalogue.transforms.delete(cases.type));
    const flow = pipelineOf({ switch: [cases, { cases: [{ value: 'red' }] }], end: [dummy] });

    const ports = namedOutputs(flow, 'switch');
    expect(ports.map(({ label }) => label)).toEqual(['red', 'New line of Cases']);
    const joined = addHop(flow, { from: 'switch', to: 'end' });
    expect(labels(ports[0].attach(joined, 'end'))).toEqual(['switch > end red']);
    expect(labels(ports[1].attach(joined, 'end'))).toEqual(['switch > end To 2']);
  });

  it('keeps an error output and an info input when a transform is spliced in', () => {
    const flow = pipelineOf(
      { read: [csvInput], look: [streamLookup, { source: 'read' }], middle: [dummy] },
      ['read > look'],
      {
        errorHandling: [{ source: 'read', target: 'look', enabled: true }],
      },
    );
    expect(labels(spliceIntoHop(flow, 'middle', { from: 'read', to: 'look' }))).toEqual([
      'read > middle Errors',
      'middle > look Lookup rows',
    ]);
  });
});

it('blames an unknown transform, and not the next one for the fields that it cannot know', () => {
  const sort = [sortRows, { keys: [{ name: 'id' }] }];
  const flow = pipelineOf({ odd: [{ type: 'Odd', settings: {} }], after: sort, alone: sort }, [
    'odd > after',
  ]);
  const layout = new PipelineLayout(flow, catalogue, new Variables());
  expect(flow.nodes.map((node) => problemOf(flow, layout, node))).toEqual([
    "Sluice has no transform of the type 'Odd'.",
    undefined,
    expect.stringContaining("no field named 'id'"),
  ]);
});

describe('the clipboard', () => {
  const filtering = pipelineOf(
    { filter: [filterRows, { trueTarget: 'yes', falseTarget: 'no' }], yes: [dummy], no: [dummy] },
    ['filter > yes', 'filter > no'],
  );

  it('points pasted ports at the pasted transforms, and empties those that led outside', () => {
    const { flow, ids } = pasteItems(filtering, copyItems(filtering, ['node:filter', 'node:yes']), inPlace);
    expect(ids).toEqual(['node:filter 2', 'node:yes 2']);
    expect(labels(flow)).toEqual(['filter > yes True', 'filter > no False', 'filter 2 > yes 2 True']);
    expect(namedOutputs(flow, 'filter 2').map(({ other }) => other)).toEqual(['yes 2', '']);
  });

  it('carries elements that Sluice does not know, and takes a whole file too', () => {
    const source = textOf(filtering).replace('<type>Dummy</type>', '$&<colour>red</colour>');
    const copied = copyItems(openFlow('pipeline', Buffer.from(source)), ['node:yes']);
    for (const clipboard of [copied, `\ufeff${source}`])
      expect(textOf(pasteItems(newFlow('pipeline', 'new'), clipboard, inPlace).flow)).toContain(
        '<colour>red</colour>',
      );
  });

  it('keeps the types of hops between actions, and refuses actions in a pipeline', () => {
    const copied = copyItems(workflowOf({ a: [start], b: [success] }, ['a failed b']), ['node:a', 'node:b']);
    expect(hopViews(pasteItems(newFlow('workflow', 'new'), copied, inPlace).flow)).toMatchObject([
      { tone: 'failure' },
    ]);
    expect(() => pasteItems(filtering, copied, inPlace)).toThrow('The clipboard holds no transforms');
  });
});

it.each([
  [
    'a\tb\r\nc\td\r\n',
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
  ],
  ['"two\nlines"\t"say ""hi"""', [['two\nlines', 'say "hi"']]],
  ['5" nail\t"open', [['5" nail', '"open']]],
  ['\tb\n\nc', [['', 'b'], [''], ['c']]],
])('reads the spreadsheet cells %j', (clipboard, cells) => {
  expect(parseCells(clipboard)).toEqual(cells);
});
