import { editNodeSettings } from '$lib/model/flow/edit';
import { FLOW_FORMATS, findNode, flowKindOf, openFlow, saveFlow } from '$lib/model/flow/flow';
import { editJson, openJson, saveJson } from '$lib/model/json-document';
import { readSettings } from '$lib/model/settings/read';
import { standardCatalogue } from '$lib/workers/catalogue';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusFiles, hasCorpus } from '../support/corpus';
import { changedLines } from '../support/lines';

/** Each way to change exactly one value, in tables too. */
function* singleChanges(schema, values) {
  for (const [name, setting] of Object.entries(schema)) {
    const value = values[name];
    if (setting.kind === 'text') yield { [name]: `${value.split('\n')[0]}<&>` };
    if (setting.kind === 'flag') yield { [name]: !value };
    if (setting.kind === 'integer') yield { [name]: value + 1 };
    if (setting.kind === 'choice')
      yield { [name]: Object.keys(setting.options).find((code) => code !== value) };
    if (setting.kind === 'condition') yield { [name]: { ...value, negated: !value.negated } };
    if (setting.kind !== 'table' || value.length === 0) continue;
    for (const change of singleChanges(setting.columns, value.at(-1)))
      yield { [name]: value.with(-1, { ...value.at(-1), ...change }) };
  }
}

describe.skipIf(!hasCorpus)("Hop's own files", () => {
  const flows = corpusFiles(/\.(hpl|hwf)$/);

  test('every pipeline and workflow saves to the same bytes, also after its settings are written back', () => {
    expect(flows.length).toBeGreaterThan(0);
    for (const path of flows) {
      const bytes = readFileSync(path);
      let flow = openFlow(flowKindOf(path), bytes);
      for (const { name, type, element } of flow.nodes) {
        const schema = standardCatalogue.of(flow.kind).get(type)?.settings ?? {};
        flow = editNodeSettings(flow, name, schema, readSettings(schema, element));
      }
      expect(bytes.equals(saveFlow(flow)), path).toBe(true);
    }
  });

  test('changing any one setting changes only its lines, and reads back', { timeout: 300_000 }, () => {
    for (const path of flows) {
      const flow = openFlow(flowKindOf(path), readFileSync(path));
      const before = saveFlow(flow);
      for (const node of flow.nodes) {
        const { description, x } = FLOW_FORMATS[flow.kind].nodeSchema;
        const schema = {
          ...standardCatalogue.of(flow.kind).get(node.type)?.settings,
          $description: description,
          $x: x,
        };
        const values = readSettings(schema, node.element);
        for (const change of singleChanges(schema, values)) {
          const edited = editNodeSettings(flow, node.name, schema, change);
          const where = `${path}: ${node.name}: ${Object.keys(change)}`;
          const { removed, added } = changedLines(before, saveFlow(edited));
          // An absent element may bring its absent parent along, and a text may have had several lines.
          const leaves = added.filter((line) => !/^\s*<\/?[\w-]+>$/.test(line));
          if (leaves.length !== 1 || removed.filter((line) => /<\w/.test(line)).length > 1)
            expect.fail(`${where}\n${removed}\n${added}`);
          const reread = JSON.stringify(readSettings(schema, findNode(edited, node.name).element));
          if (reread !== JSON.stringify({ ...values, ...change })) expect.fail(`${where} does not read back`);
        }
      }
    }
  });

  test('every metadata and project file saves to the same bytes, and a change touches one line', () => {
    for (const path of corpusFiles(/(metadata.*|config)\.json$/)) {
      const bytes = readFileSync(path);
      const document = openJson(bytes);
      expect(bytes.equals(saveJson(editJson(document, JSON.parse(bytes.toString())))), path).toBe(true);
      for (const [name, value] of Object.entries(document.value).filter(
        ([, value]) => typeof value !== 'object',
      )) {
        const changed = { ...document.value, [name]: typeof value === 'boolean' ? !value : `${value}"` };
        const { text } = editJson(document, changed);
        expect(JSON.parse(text)).toEqual(changed);
        expect(changedLines(bytes, text), path).toEqual({
          removed: [expect.any(String)],
          added: [expect.stringContaining(name)],
        });
      }
    }
  });
});
