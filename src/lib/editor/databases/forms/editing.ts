// Making, changing and testing a connection.
import { messageOf } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import { storedPath, type Product } from '$lib/engine/database/link';
import { stemOf } from '$lib/engine/paths';
import type { Verdict } from '../../forms/open-forms';
import { readJsonFile, writeJsonFile } from '../../metadata/json-file';
import { metadataPath } from '../../metadata/paths';
import type { OpenProject } from '../../project/open-project.svelte';
import { dialogs } from '../../ui/dialogs.svelte';
import { CONNECTION_TYPE } from '../project-databases.svelte';
import { askServer, askStatements, existsLocally, localConnection } from '../reaching/asking';
import { dialectOf, lacksWay, type Standing } from '../reaching/standing';
import type { DatabaseScope } from '../surroundings';

const VERSIONS: Record<Product, string> = {
  postgres: "SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1)",
  pglite: "SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1)",
  mysql: "SELECT CONCAT('version ', VERSION())",
  sqlserver: "SELECT 'SQL Server ' + CAST(SERVERPROPERTY('ProductVersion') AS varchar(40)) AS version",
  sqlite: "SELECT 'SQLite ' || sqlite_version()",
  duckdb: "SELECT 'DuckDB ' || version()",
};

/** One that the project lacks is made. Gives the name that it has afterwards, unless the user cancels. */
export async function editConnection(project: OpenProject, name: string): Promise<string | undefined> {
  const pathOf = (own: string): string => metadataPath(project, CONNECTION_TYPE, own);
  const file = name ? await readJsonFile(project.files, pathOf(name)) : undefined;
  const edited = await dialogs.open(import('./ConnectionDialog.svelte'), {
    project,
    name,
    stored: file?.value,
  });
  if (!edited) return undefined;
  const path = pathOf(edited.name);
  if (file && stemOf(path) !== name) await project.files.move(pathOf(name), path);
  await writeJsonFile(project.files, path, file, edited.stored);
  await project.databases.choose(edited.name, edited.way);
  await project.listFiles();
  return edited.name;
}

export async function testConnection(scope: DatabaseScope, standing: Standing): Promise<Verdict> {
  const { kind, server } = standing;
  if (lacksWay(standing))
    return { isGood: false, title: 'Not tried', message: 'Choose a server or a stand-in first.' };
  try {
    const isNew =
      kind === 'embedded' &&
      storedPath(localConnection(scope, standing)) &&
      !(await existsLocally(scope, standing));
    if (isNew)
      return { isGood: true, title: 'Not there yet', message: 'An empty database is made on first use.' };
    const product = dialectOf(standing) ?? (await askServer(scope, standing, [])).product;
    const [{ rows, failure }] = await askStatements(scope, standing, [{ sql: VERSIONS[product] }]);
    if (failure) return { isGood: false, title: 'Not connected', message: failure.message };
    const version = unpack(rows!).value(0, 0);
    if (kind === 'stand-in')
      return {
        isGood: true,
        title: 'The stand-in answers',
        message: `It is ${version}. The real database was not tried.`,
      };
    return {
      isGood: true,
      title: 'Connected',
      message: `It is ${version}${server ? `, through '${server}'` : ''}.`,
    };
  } catch (error) {
    return { isGood: false, title: 'Not connected', message: messageOf(error) };
  }
}
