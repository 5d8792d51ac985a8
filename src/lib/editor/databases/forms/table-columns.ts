// Get columns, on a table setting that names columns of a database's table.
import { UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { columnsOfTable } from '$lib/formats/sql/catalog';
import type { Settings, TableSetting, TextSetting } from '$lib/model/settings/setting';
import type { FormScope } from '../../forms/scope';
import { cellWithRole, withRowsFor } from '../../forms/table-rows';
import { toasts } from '../../ui/toasts.svelte';
import { ensureWay, reach } from '../reaching/access';
import { placeOf, quotedIfFolded } from './places';

/** Undefined if the user chooses no way to the database. */
export async function withColumnRows(
  setting: TableSetting,
  rows: readonly Settings[],
  scope: FormScope,
): Promise<Settings[] | undefined> {
  const [columnCell, nameCell] = [cellWithRole(setting, 'column')!, cellWithRole(setting, 'new-field')];
  const { connection, schema, table } = placeOf(setting.columns[columnCell] as TextSetting, {}, scope);
  if (!connection || !table) throw new UserError('Choose a connection and a table first.');
  if (!(await ensureWay(scope, connection))) return undefined;
  const database = await reach(scope, connection, { isAsked: true });
  const reading = columnsOfTable(database, database.names.table(schema, table));
  const rowForField = ({ name }: Field): Settings => {
    const written = quotedIfFolded(database, name);
    // The quotes are no part of the new field's name.
    return { [columnCell]: written, ...(nameCell && written !== name && { [nameCell]: name }) };
  };
  return withRowsFor({ ...setting, rowForField }, rows, await toasts.during('Asking the database…', reading));
}
