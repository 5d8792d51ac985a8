import { Batch } from '$lib/data/batch';
import { buildColumn } from '$lib/data/cells';
import { UserError } from '$lib/data/errors';
import { findField, requireField, type Field } from '$lib/data/field';
import { StreamError } from '$lib/engine/failure';
import { fileUrl } from '$lib/engine/paths';
import type { CallResult } from '$lib/engine/plugin/call';
import type { TransformContext } from '$lib/engine/plugin/transform';
import type { VariableValues } from '$lib/engine/variables';
import type { FlowKind } from '$lib/model/flow/flow';
import { expectedFields } from './called-file';
import { fileNameField, outcomeFields, outcomeValues, type ExecutorSettings } from './executor-settings';
import { cellText, rowGroups } from './row-groups';

type Context = TransformContext<ExecutorSettings & { copyTarget?: string }>;

export async function runExecutor(context: Context, kind: FlowKind): Promise<void> {
  const { settings, input, log } = context;
  for (const { name, field } of settings.parameters) {
    if (field && kind === 'workflow') requireField(input.fields, field);
    if (field && findField(input.fields, field) < 0 && input.fields.length > 0)
      log.warn(`There is no field named '${field}', so the parameter ${name} is not taken from one.`);
  }
  // With no grouping at all, Hop runs a pipeline once but a workflow for each row.
  const isUngrouped =
    kind === 'workflow' && !settings.groupSize && !settings.groupField && !settings.groupTime;
  let rowsBefore = 0;
  for await (const group of rowGroups(input, isUngrouped ? { ...settings, groupSize: '1' } : settings)) {
    const start = performance.now();
    const call = {
      kind,
      path: settings.isFileInField ? pathIn(context, group, rowsBefore) : settings.file,
      runConfiguration: settings.runConfiguration,
      parameters: parametersOf(settings, kind, group),
      inherits: settings.inherits,
      keepsLog: !!(settings.resultsTarget && settings.logField),
    };
    const result = await context.pipeline.call(call, { rows: [group] }).finished;
    await sendResult(context, kind, group, result, performance.now() - start);
    rowsBefore += group.length;
  }
}

function pathIn({ settings, variables }: Context, group: Batch, rowsBefore: number): string {
  const path = cellText(group, 0, requireField(group.fields, settings.fileField));
  if (path !== '') return variables.resolve(path);
  throw new StreamError(
    { row: 0, field: settings.fileField, message: 'It names no file to run.' },
    rowsBefore + 1,
  );
}

/** Hop's two executors differ in the row that they read, and in what a null gives. */
function parametersOf({ parameters }: ExecutorSettings, kind: FlowKind, group: Batch): VariableValues {
  const row = kind === 'pipeline' ? group.length - 1 : 0;
  const valueOf = (field: string, value: string): string => {
    const index = field ? findField(group.fields, field) : -1;
    if (index < 0) return value;
    return cellText(group, row, index) || (kind === 'pipeline' ? value : '');
  };
  return Object.fromEntries(
    parameters.filter(({ name }) => name).map(({ name, field, value }) => [name, valueOf(field, value)]),
  );
}

async function sendResult(
  context: Context,
  kind: FlowKind,
  group: Batch,
  result: CallResult,
  milliseconds: number,
): Promise<void> {
  const { settings, target } = context;
  if (settings.resultsTarget) {
    const [fields, values] = kind === 'workflow' ? [group.fields, group.row(0)] : [[], []];
    const row = [...values, ...outcomeValues(settings, result, milliseconds)];
    await target(settings.resultsTarget).write(Batch.fromRows(outcomeFields(settings, fields), [row]));
  }
  for (const rows of settings.rowsTarget ? result.rows : [])
    await target(settings.rowsTarget).write(
      kind === 'workflow' ? asExpected(rows, expectedFields(settings.rowFields)) : rows,
    );
  if (settings.filesTarget) {
    const names = result.files.map(({ path }) => [fileUrl(path)]);
    await target(settings.filesTarget).write(Batch.fromRows([fileNameField(kind, settings)], names));
  }
  if (settings.copyTarget) await target(settings.copyTarget).write(group);
}

function asExpected(rows: Batch, fields: readonly Field[]): Batch {
  const columns = fields.map(({ name, type }, index) => {
    const given = rows.fields.at(index);
    if (!given) return buildColumn(type, rows.length, () => null);
    if (given.type === type) return rows.column(index);
    throw new UserError(
      `The result field '${name}' should be ${type}, but the workflow gave '${given.name}', which is ${given.type}.`,
    );
  });
  return new Batch(fields, columns, rows.length);
}
