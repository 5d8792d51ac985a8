import { declaredColumns } from '$lib/editor/databases/explorer/declared-columns';
import { listTables } from '$lib/formats/sql/catalog';
import { expect, test } from 'vitest';
import { ENGINES, testDatabase } from '../support/databases';

test.each(ENGINES)('the explorer shows the columns that %s declares', async (engine) => {
  const { database, name } = await testDatabase(
    engine,
    "CREATE TABLE bikes (id INTEGER PRIMARY KEY, model VARCHAR(9) NOT NULL DEFAULT 'plain', note TEXT)",
  );
  const table = (await listTables(database)).find(
    (one) => one.name === 'bikes' && (engine !== 'mariadb' || one.schema === name),
  );
  expect(await declaredColumns(database, table, database.names.exact('bikes'))).toMatchObject([
    { name: 'id', type: expect.stringMatching(/^int/i), readAs: 'Integer', isKey: true },
    { name: 'model', isKey: false, isRequired: true, fallback: expect.stringContaining("'plain'") },
    { name: 'note', readAs: 'String', isKey: false, isRequired: false, fallback: '' },
  ]);
});
