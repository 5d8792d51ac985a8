import { findProblems } from '$lib/editor/problems/find-problems';
import { Surroundings } from '$lib/editor/problems/surroundings';
import { internalVariables } from '$lib/engine/internal-variables';
import { stemOf } from '$lib/engine/paths';
import { PipelineLayout } from '$lib/engine/pipeline/layout';
import { MetadataStore } from '$lib/engine/project/metadata';
import { EMPTY_RESULT } from '$lib/engine/result';
import { Variables } from '$lib/engine/variables';
import { flowKindOf, openFlow } from '$lib/model/flow/flow';
import { standardCatalogue as catalogue } from '$lib/workers/catalogue';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { createThreadHost } from '../../src/node/thread-host';
import { corpusFiles, hasCorpus } from '../support/corpus';

/** As the editor has it, once other files have told their fields. */
async function settledLayout(flow, variables, surroundings) {
  const answers = new Map();
  for (;;) {
    const asked = [];
    const layout = new PipelineLayout(flow, catalogue, variables);
    layout.discovered = (node, context) => {
      const key = JSON.stringify([node.name, context.input]);
      const ask = () => layout.declarationOf(node).discoverFields({ ...context, ...surroundings });
      if (!answers.has(key))
        asked.push(
          ask()
            .catch((error) => error)
            .then((answer) => answers.set(key, answer)),
        );
      if (answers.get(key) instanceof Error) throw answers.get(key);
      return answers.has(key) ? answers.get(key) : 'unknown';
    };
    for (const { name } of flow.nodes) layout.of(name);
    if (asked.length === 0) return layout;
    await Promise.all(asked);
  }
}

async function problemsIn(home) {
  const { files } = createThreadHost({ currentFolder: home });
  const metadata = new MetadataStore(files, [`${home}/metadata`]);
  const paths = corpusFiles(/./).filter((path) => path.startsWith(`${home}/`) && statSync(path).isFile());
  const entries = paths.map((path) => ({ path, size: statSync(path).size, version: path }));
  const json = (name) =>
    existsSync(`${home}/${name}`) ? JSON.parse(readFileSync(`${home}/${name}`, 'utf8')) : {};
  const configured = [
    json('hop-config.json'),
    json('dev-env-config.json'),
    json('project-config.json').config,
  ]
    .flatMap((holder) => holder?.variables ?? [])
    .map(({ name, value }) => [name, value]);
  const found = [];
  for (const path of paths.filter(flowKindOf)) {
    const flow = openFlow(flowKindOf(path), readFileSync(path));
    const defaults = flow.parameters
      .filter(({ defaultValue }) => defaultValue)
      .map((one) => [one.name, one.defaultValue]);
    const variables = new Variables({
      ...Object.fromEntries([...defaults, ...configured]),
      ...internalVariables(flow.kind, stemOf(path), path),
      PROJECT_HOME: home,
      'java.io.tmpdir': '/temporary',
    });
    const around = { catalogue, files, metadata, previous: EMPTY_RESULT, depth: 1 };
    const layout = flow.kind === 'pipeline' ? await settledLayout(flow, variables, around) : undefined;
    const surroundings = new Surroundings({ files, metadata, entries, standIns: new Set() }, flow, path);
    for (const { node, message } of await findProblems({ flow, layout, variables, surroundings }))
      found.push(`${path.split('/projects/')[1]}: ${node}: ${message}`);
  }
  return found;
}

test.skipIf(!hasCorpus)('the corpus raises no false alarm', async () => {
  const found = [];
  for (const config of corpusFiles(/^[^/]+\/project-config.json$/))
    found.push(...(await problemsIn(dirname(config))));
  // Each of these is written to fail, or no case runs it.
  expect(found.map((line) => line.split(': ')[0])).toEqual([
    'actions/main-0007-run-pipeline-unit-test-with-not-exist-file.hwf',
    'database/0023-db-procedure.hpl',
    'parameters_and_variables/run-all.hwf',
    'partitioning/0006-partitioned-when-stream-lookup-should-fail.hpl',
    'partitioning/0006-partitioned-when-stream-lookup-should-fail2.hpl',
    'scripting/0002-udjc-get-MDI-transforms.hpl',
    'transforms/0002-pipeline-executor-grouping-onfield.hpl',
    'transforms/0041-properties-file-input-invalid-file-required-yes.hpl',
  ]);
});
