import { MetadataStore } from '$lib/engine/project/metadata';
import { collectMetadata, SENT_INSTEAD } from '$lib/remote/parcel/metadata';
import { expect, test } from 'vitest';
import { NodeFiles } from '../../src/node/files';
import { folderWith } from '../support/engine';

test('a marked override never travels', async () => {
  const folder = folderWith({
    'rdbms/replaced.json': { from: 'file' },
    'rdbms/withheld.json': { from: 'file' },
  });
  const files = new NodeFiles(folder);
  const rdbms = [
    { name: 'replaced', [SENT_INSTEAD]: 'stored' },
    { name: 'undefined', [SENT_INSTEAD]: 'stored' },
    { name: 'withheld', [SENT_INSTEAD]: 'nothing' },
    { name: 'unmarked', from: 'override' },
  ];
  const sent = await collectMetadata({
    runtime: { host: { files }, metadata: new MetadataStore(files, [folder], { rdbms }) },
  });
  expect(sent.rdbms).toEqual([
    { name: 'replaced', from: 'file' },
    { name: 'unmarked', from: 'override' },
  ]);
});
