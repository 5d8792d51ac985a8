import type { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { ValueError, type ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { DatabaseContext, TransformContext } from '$lib/engine/plugin/transform';
import { emptyingSql } from '$lib/formats/sql/catalog';
import { loadConnection, type ConnectionDefinition } from '$lib/formats/sql/connection';
import { createOrAlterSql, createTableSql, scriptOf } from '$lib/formats/sql/ddl';
import { literalWriter } from '$lib/formats/sql/literals';
import { Names } from '$lib/formats/sql/names';
import { Encoder } from '$lib/formats/text/encode';
import { encodingNamed } from '$lib/formats/text/encodings';
import { OutputFiles, type OutputFile } from '../output/output-files';
import { scriptFor } from './required-sql';
import type { SqlFileSettings } from './sql-file-output';

type Context = TransformContext<SqlFileSettings>;

const PLAIN_FILES = { compression: 'None', ownDateMask: false, dateMask: '', addPartition: false } as const;

export async function writeSqlFile(context: Context): Promise<void> {
  const { settings, files, pipeline, name, copy, variables } = context;
  const { splitEvery } = settings;
  const connection = await loadConnection(context, settings.connection);
  const encoder = new Encoder(encodingNamed(settings.encoding));
  const outputs = new OutputFiles({
    settings: { ...settings, ...PLAIN_FILES },
    files,
    pipeline,
    name,
    copy,
    variables,
  });
  let [parts, written] = [0, 0];
  const open = async (): Promise<OutputFile> => {
    const opened = await outputs.open(settings.path, splitEvery > 0 ? parts++ : undefined);
    if (!opened.continues && encoder.mark.length > 0) await opened.write(encoder.mark);
    return opened;
  };
  // Hop starts a file with each row whose number is a multiple, but for the very first.
  const startsFile = (before: number): boolean =>
    splitEvery > 0 && before > 0 && (before + 1) % splitEvery === 0;

  let file = settings.skipIfNoRows ? undefined : await open();
  let script: Script | undefined;
  for await (const batch of context.input) {
    file ??= await open();
    if (!script) {
      script = new Script(context, connection, encoder, batch.fields);
      await file.write(encoder.text(script.opening));
    }
    const problems = context.problems(batch);
    const { values, offsets, length } = script.inserts(batch, problems.report);
    const passed = await problems.settle(batch);
    let start = 0;
    for (let row = 0; row < length; row++, written++) {
      if (!startsFile(written)) continue;
      await file.write(values.subarray(offsets[start], offsets[row]));
      [file, start] = [await open(), row];
    }
    await file.write(values.subarray(offsets[start], offsets[length]));
    context.count('output', length);
    await context.output.write(passed);
  }
  await context.checkpoint();
  await outputs.commit();
}

class Script {
  readonly opening: string;
  private readonly start: string;
  private readonly writers: ((value: Value) => string)[];
  private readonly warned = new Set<number>();
  private rowsBefore = 0;

  constructor(
    private readonly context: Context,
    connection: ConnectionDefinition,
    private readonly encoder: Encoder,
    private readonly fields: readonly Field[],
  ) {
    const { schema, table: name, creates, truncates, dateMask } = context.settings;
    const names = new Names(connection, true);
    const table = names.table(schema, name);
    this.opening = [
      ...(creates ? [createTableSql({ connection, names }, table, fields)] : []),
      ...(truncates ? [emptyingSql({ product: connection.product, isTransactional: false }, table)] : []),
    ]
      .map((sql) => `${scriptOf([sql])}\n`)
      .join('');
    this.start = `INSERT INTO ${table}(${fields.map((field) => names.quote(field.name)).join(', ')}) VALUES (`;
    this.writers = fields.map((field) => literalWriter(connection, field, dateMask));
  }

  /** Encoded, for the rows that it does not report. */
  inserts(given: Batch, report: ReportProblem): BytesColumn {
    const faulty = new Set<number>();
    const reject: ReportProblem = (problem) =>
      void (faulty.add(problem.row), report({ code: 'SFO001', ...problem }));
    const rows = given
      .reportingTo(reject)
      .rows()
      .map((values, row) => ({
        row,
        literals: values.map((value, at) => this.literal(value, at, row, reject)),
      }))
      .filter(({ row }) => !faulty.has(row));
    const end = this.context.settings.endsLines ? ');\n' : ');';
    const lines = buildColumn('String', rows.length, (at) => this.start + rows[at].literals.join(',') + end);
    const encoded = this.encoder.column(lines as BytesColumn, (at) =>
      this.warnOfLacking(rows[at].literals, rows[at].row),
    );
    this.rowsBefore += given.length;
    return encoded;
  }

  private literal(value: Value, at: number, row: number, report: ReportProblem): string {
    try {
      return this.writers[at](value);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field: this.fields[at].name, message: error.message });
      return '';
    }
  }

  private warnOfLacking(literals: readonly string[], row: number): void {
    const { encoder, fields, warned } = this;
    const cells = buildColumn('String', literals.length, (at) => fields[at].name + literals[at]);
    encoder.column(cells as BytesColumn, (at) => {
      if (warned.has(at)) return;
      warned.add(at);
      this.context.log.warn(
        `In row ${this.rowsBefore + row + 1}, the field '${fields[at].name}' has a character that ` +
          `${encoder.encoding.name} lacks. Each such character in this field is written as '?'.`,
      );
    });
  }
}

export function sqlFileTableSql(context: DatabaseContext<SqlFileSettings>): Promise<string> {
  return scriptFor(context, (database) => createOrAlterSql(database, context.settings, context.input));
}
