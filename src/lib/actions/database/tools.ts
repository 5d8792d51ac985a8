// What the database actions load when they run.
export { emptyingSql, missingColumns, tableExists } from '$lib/formats/sql/catalog';
export { connect } from '$lib/formats/sql/database';
export { runScript } from '$lib/formats/sql/scripts';
export { readSqlFile } from '$lib/formats/sql/sql-file';
