// What the inputs that read each file whole have in common. They make their rows one at a time.
import { Batch } from '$lib/data/batch';
import { textParser } from '$lib/data/convert';
import { ValueError, type RowProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Row, Value } from '$lib/data/value';
import type { FoundFile } from '$lib/engine/file-walk';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { fileValues } from '../files/file-fields';
import { addToResult, filesNamedBy, requireFiles, requireNamedFile } from '../files/input-files';
import type { FileRowSettings } from './file-row-fields';

const BATCH_CHARACTERS = 1 << 22;

export interface Source {
  readonly file: FoundFile;
  /** The incoming row that names it, if one does. */
  readonly passed: Row;
}

export class FileRows {
  /** That of the next row. */
  rowNumber = 1;

  private readonly passedFields: readonly Field[];
  private readonly fields: readonly Field[];
  private latest: Row = [];
  private rows: Row[] = [];
  private size = 0;
  private made = 0;

  constructor(
    private readonly context: TransformContext<FileRowSettings>,
    private readonly errorCode: string,
  ) {
    const { settings, input, outputFields } = context;
    this.passedFields = settings.fromField ? input.fields : [];
    this.fields = outputFields.slice(this.passedFields.length).slice(0, settings.fields.length);
  }

  get isAtLimit(): boolean {
    const { limit } = this.context.settings;
    return limit > 0 && this.made >= limit;
  }

  /** A `ValueError` from `read` rejects the file. */
  async readEach(read: (source: Source) => Promise<void>, skipsMissing = false): Promise<void> {
    const { context } = this;
    const { fromField, pathField, paths } = context.settings;
    const visit = async (source: Source): Promise<void> => {
      if (context.settings.addToResult) await addToResult(context, source.file.path);
      try {
        await read(source);
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        await this.reject(source, { row: 0, field: '', message: error.message });
      }
    };
    if (fromField) {
      for await (const named of filesNamedBy(context, pathField)) {
        if (!this.isAtLimit && (named.file || !skipsMissing))
          await visit({ file: requireNamedFile(named, pathField), passed: named.batch.row(named.row) });
        if (named.row === named.batch.length - 1) await this.flush();
      }
    } else {
      for (const file of await requireFiles(context, paths))
        if (!this.isAtLimit) await visit({ file, passed: [] });
    }
    await this.flush();
  }

  /** `contents` has one for each listed field: text to read, or its bytes. `added` follow the row number. */
  async add(
    source: Source,
    contents: readonly (string | Uint8Array)[],
    added: readonly Value[] = [],
  ): Promise<void> {
    const { settings, batchRows } = this.context;
    const values: Row = [];
    for (const [index, content] of contents.entries()) {
      const field = this.fields[index];
      try {
        const value = typeof content === 'string' ? textParser(field)(content) : content;
        values.push(
          content.length === 0 && settings.fields[index].repeat ? (this.latest[index] ?? value) : value,
        );
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
        return this.reject(source, {
          row: 0,
          field: field.name,
          value: String(content),
          message: error.message,
        });
      }
      this.size += content.length;
    }
    this.latest = values;
    this.rows.push([
      ...source.passed,
      ...values,
      ...(settings.includePath ? [source.file.path] : []),
      ...(settings.includeRowNumber ? [BigInt(this.rowNumber)] : []),
      ...added,
      ...fileValues(settings, source.file),
    ]);
    this.rowNumber++;
    this.made++;
    if (this.rows.length >= batchRows || this.size > BATCH_CHARACTERS) await this.flush();
  }

  private async reject({ file, passed }: Source, problem: RowProblem): Promise<void> {
    await this.flush();
    const batch = Batch.fromRows(this.passedFields, [passed]);
    const problems = this.context.problems(batch, () => file.path);
    problems.report({ ...problem, code: this.errorCode });
    await problems.settle(batch);
  }

  private async flush(): Promise<void> {
    const { context, rows } = this;
    if (rows.length === 0) return;
    [this.rows, this.size] = [[], 0];
    const batch = Batch.fromRows(context.outputFields, rows);
    // This counts its rows, for the number of a later one that fails.
    context.problems(batch);
    context.count('input', rows.length);
    await context.output.write(batch);
  }
}
