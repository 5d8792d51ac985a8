import { OpenedFlows } from '$lib/engine/opened-flows';
import { newFlow, saveFlow } from '$lib/model/flow/flow';
import { expect, test } from 'vitest';

test('the same bytes are parsed once, and a changed file anew', () => {
  const opened = new OpenedFlows();
  const open = (name, kind = 'pipeline') => opened.open(kind, saveFlow(newFlow('pipeline', name)));
  expect(open('a')).toBe(open('a'));
  expect(open('b').name).toBe('b');
  expect(() => open('a', 'workflow')).toThrow('It is not a workflow');
});
