import { layoutOf } from '$lib/data/column';
import { pack } from '$lib/data/packing';
import { OwnedDatabases } from '$lib/engine/database/access';
import { DatabaseDesk } from '$lib/engine/database/desk';
import { Gate } from '$lib/engine/gate';
import { planGraph } from '$lib/engine/pipeline/plan';
import { MetadataStore } from '$lib/engine/project/metadata';
import { EMPTY_RESULT } from '$lib/engine/result';
import { Variables } from '$lib/engine/variables';
import { textsWithRole } from '$lib/model/settings/values';
import { dummy } from '$lib/transforms/declarations';
import { standardCatalogue } from '$lib/workers/catalogue';
import { expect, onTestFinished, test } from 'vitest';
import { createThreadHost } from '../../src/node/thread-host';
import { POSTGRES, testDatabase } from '../support/databases';
import { folderWith, runFlow } from '../support/engine';
import {
  exampleFiles,
  exampleInput,
  exampleInputs,
  exampleSettings,
  exampleTables,
  GIVE_NO_ROWS,
} from '../support/examples';
import { pipelineOf } from '../support/flows';

const declarations = standardCatalogue.all('pipeline').filter(({ type }) => !GIVE_NO_ROWS.includes(type));

test.each(declarations)('$type gives the fields that it promises', async (declaration) => {
  const settings = exampleSettings(declaration);
  const streams = textsWithRole(declaration.settings, settings, 'info')
    .map(({ text }) => text)
    .filter(Boolean);
  const takesRows =
    declaration.input !== 'none' && !['DetectEmptyStream', 'CSVInput'].includes(declaration.type);
  const sources = [...new Set([...streams, ...(takesRows && streams.length < 2 ? ['source'] : [])])];
  const pipeline = pipelineOf(
    {
      subject: [declaration, settings],
      after: [dummy],
      ...Object.fromEntries(sources.map((name) => [name, [dummy]])),
    },
    [...sources.map((name) => `${name} > subject`), 'subject > after'],
  );
  const engine = declaration.type === 'PGBulkLoader' ? POSTGRES : 'sqlite';
  const folder =
    declaration.category === 'Database'
      ? (await testDatabase(engine, exampleTables)).folder
      : folderWith(exampleFiles);
  const input = exampleInputs[declaration.type] ?? exampleInput;
  const substitutes = Object.fromEntries(sources.map((name) => [name, pack(input)]));
  const run = await runFlow(pipeline, { folder, substitutes, engine: 'LocalSingle' });
  expect(run.failure?.message).toBeUndefined();

  const host = createThreadHost({ currentFolder: folder });
  const [{ files }, desk] = [host, new DatabaseDesk(host)];
  onTestFinished(() => desk.close());
  const { links, transforms } = await planGraph(pipeline, {
    path: 'test.hpl',
    catalogue: standardCatalogue,
    metadata: new MetadataStore(files, [`${folder}/metadata`]),
    variables: new Variables({ PROJECT_HOME: folder }),
    previous: EMPTY_RESULT,
    depth: 0,
    files,
    databases: new OwnedDatabases(new Gate(), desk.answer),
    substitutes,
  });
  const promised = links.find(({ to }) => to.transform === 'after').fields;
  const [batch] = run.batches('subject');
  // One that calls another file promises only names and types.
  if (transforms.at(-1).fieldsUnknown) expect(batch.fields).toMatchObject(promised);
  else expect(batch.fields).toEqual(promised);
  expect(promised.map((_, index) => batch.column(index).layout)).toEqual(
    promised.map(({ type }) => layoutOf(type)),
  );
  expect(batch.stored).toHaveLength(promised.length);
});
