import { Batch } from '$lib/data/batch';
import { columnValues, textAt } from '$lib/data/cells';
import { excerpt, type RowProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { textsOf } from '../field-changes';
import { checksOf, type AllowedValues } from './rule-checks';
import type { ValidatorSettings } from './validator';

type Context = TransformContext<ValidatorSettings>;

export async function validate(context: Context): Promise<void> {
  const { settings, input } = context;
  const read = await readAllowed(context);
  const rules = settings.rules.map((rule, line) => {
    const index = requireField(input.fields, rule.field);
    return { rule, index, checks: checksOf(rule, input.fields[index], read[line]) };
  });
  await mapBatches(context, (batch, report) => {
    const faults = new Map<number, RowProblem[]>();
    for (const { rule, index, checks } of rules) {
      const { name: field, type } = input.fields[index];
      const texts = textsOf(batch, index, report);
      columnValues(batch.column(index), type).forEach((value, row) => {
        const text = textAt(texts, row);
        for (const { code, fault, fails } of checks) {
          if (!fails(value, text ?? '')) continue;
          const shown = text && !settings.hidesValues ? `'${excerpt(text)}' in` : 'The value of';
          const message = rule.description || `${shown} '${field}' ${fault}.`;
          faults.set(row, [...(faults.get(row) ?? []), { row, field, message, code: rule.code || code }]);
        }
      });
    }
    for (const problem of [...faults.values()].flatMap((problems) => asReported(problems, settings)))
      report({ ...problem, isConfidential: settings.hidesValues });
    return batch;
  });
}

function asReported(
  problems: RowProblem[],
  { reportsAll, joins, separator }: ValidatorSettings,
): RowProblem[] {
  if (!reportsAll) return problems.slice(0, 1);
  if (!joins) return problems.map((problem) => ({ ...problem, standsAlone: true }));
  const [field, message, code] = (['field', 'message', 'code'] as const).map((part) =>
    problems.map((problem) => problem[part]).join(separator),
  );
  return [{ row: problems[0].row, field, message, code, count: problems.length }];
}

/** By rule. Several may share a transform, which can be read only once. */
async function readAllowed({ settings, info }: Context): Promise<(AllowedValues | undefined)[]> {
  const streams = new Map<string, Batch>();
  for (const { readsAllowed, allowedFrom } of settings.rules) {
    if (!readsAllowed || streams.has(allowedFrom)) continue;
    const reader = info(allowedFrom);
    const batches: Batch[] = [];
    for await (const batch of reader) batches.push(batch);
    streams.set(allowedFrom, Batch.concat(reader.fields, batches));
  }
  return settings.rules.map(({ readsAllowed, allowedFrom, allowedField }) => {
    if (!readsAllowed) return undefined;
    const rows = streams.get(allowedFrom)!;
    const index = requireField(rows.fields, allowedField);
    return { field: rows.fields[index], values: columnValues(rows.column(index), rows.fields[index].type) };
  });
}
