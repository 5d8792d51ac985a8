// Each batch goes through all the lookup rows, a part at a time, so that those may lie on disk.
import { Batch } from '$lib/data/batch';
import { buildColumn, textAt } from '$lib/data/cells';
import type { BytesColumn, Column } from '$lib/data/column';
import { NO_ROW } from '$lib/data/column-rows';
import { formatColumn } from '$lib/data/column-text';
import { throwProblem, ValueError, type ReportProblem } from '$lib/data/errors';
import { makeField, requireField, type Field } from '$lib/data/field';
import { BatchQueue } from '$lib/engine/batch-queue';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { indexesOf } from '../list-settings';
import { extrasOf, givesScore, listsMatches, type FuzzySettings } from './fuzzy-match';
import { measureOf, type Measure } from './fuzzy-measures';

type Context = TransformContext<FuzzySettings>;

// A lookup row has its text as prepared, its text as it is, and then the fields to add.
const [PREPARED, TEXT] = [0, 1];
const COMPARISONS_PER_CHECKPOINT = 4096;

export async function matchFuzzily(context: Context): Promise<void> {
  const { settings, outputFields } = context;
  const measure = measureOf(settings);
  const reader = context.info(settings.source);
  const extras = indexesOf(reader.fields, extrasOf(settings));
  const fields = [
    makeField('prepared', 'String'),
    makeField('text', 'String'),
    ...extras.map((index) => reader.fields[index]),
  ];
  const lookup = new BatchQueue(context.memoryBudget, context.openSpill);
  for await (const batch of reader) {
    const texts = textsOf(batch, settings.lookupField, throwProblem);
    const prepared = prepareAll(texts, measure, settings.lookupField, throwProblem, '');
    const columns = [buildColumn('String', batch.length, (row) => prepared[row]), texts];
    await lookup.push(
      new Batch(fields, [...columns, ...extras.map((index) => batch.stored[index])], batch.length),
    );
  }
  const search = new Search(context, measure, lookup, fields);
  await mapBatches(context, async (batch, report) => {
    const wanted = prepareAll(textsOf(batch, settings.field, report), measure, settings.field, report, null);
    return batch.append(
      outputFields,
      ...(await (listsMatches(settings) ? search.all(wanted) : search.best(wanted))),
    );
  });
}

function textsOf(batch: Batch, field: string, report: ReportProblem): BytesColumn {
  const index = requireField(batch.fields, field);
  return formatColumn(batch.column(index), batch.fields[index], report);
}

function prepareAll(
  texts: BytesColumn,
  measure: Measure,
  field: string,
  report: ReportProblem,
  forNull: string | null,
): (string | null)[] {
  return Array.from({ length: texts.length }, (_, row) => {
    const value = textAt(texts, row) ?? forNull;
    try {
      return value === null ? null : measure.prepare(value);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      report({ row, field, value, message: error.message, code: 'FuzzyMatch001' });
      return null;
    }
  });
}

class Search {
  private comparisons = 0;

  constructor(
    private readonly context: Context,
    private readonly measure: Measure,
    private readonly lookup: BatchQueue,
    private readonly fields: readonly Field[],
  ) {}

  async all(wanted: readonly (string | null)[]): Promise<Column[]> {
    const matches = wanted.map((): string[] => []);
    for await (const part of this.lookup) {
      await this.compare(wanted, part, (row, candidate) => {
        matches[row].push(textAt(part.stored[TEXT] as BytesColumn, candidate) ?? '');
        return false;
      });
    }
    return [
      buildColumn(
        'String',
        wanted.length,
        (row) => matches[row].join(this.context.settings.separator) || null,
      ),
    ];
  }

  async best(wanted: readonly (string | null)[]): Promise<Column[]> {
    const { measure, fields } = this;
    const open = [...wanted];
    const ranks = new Float64Array(wanted.length).fill(-Infinity);
    // The best lookup row so far for each row.
    let found = Batch.fromRows(fields, []).take(new Int32Array(wanted.length).fill(NO_ROW));
    for await (const part of this.lookup) {
      const better = new Int32Array(wanted.length).fill(NO_ROW);
      await this.compare(open, part, (row, candidate, rank) => {
        if (rank > ranks[row]) [ranks[row], better[row]] = [rank, candidate];
        if (rank >= measure.top) open[row] = null;
        return open[row] === null;
      });
      const rows = better.map((candidate, row) => (candidate === NO_ROW ? row : wanted.length + row));
      found = Batch.concat(fields, [found, part.take(better)]).take(rows);
    }
    const [match, ...extras] = found.stored.slice(TEXT);
    const { settings, outputFields } = this.context;
    if (!givesScore(settings)) return [match, ...extras];
    const scores = buildColumn(outputFields.at(-1 - extras.length)!.type, wanted.length, (row) =>
      ranks[row] === -Infinity ? null : measure.score(ranks[row], wanted[row]!),
    );
    return [match, scores, ...extras];
  }

  /** Tells `take` of each match, until it returns that the row needs no more. */
  private async compare(
    wanted: readonly (string | null)[],
    part: Batch,
    take: (row: number, candidate: number, rank: number) => boolean,
  ): Promise<void> {
    const prepared = part.stored[PREPARED] as BytesColumn;
    const candidates = Array.from({ length: part.length }, (_, row) => textAt(prepared, row) ?? '');
    for (const [row, text] of wanted.entries()) {
      if (text === null) continue;
      for (let candidate = 0; candidate < candidates.length; candidate++) {
        const rank = this.measure.rank(text, candidates[candidate]);
        if (rank !== undefined && take(row, candidate, rank)) break;
      }
      if ((this.comparisons += candidates.length) < COMPARISONS_PER_CHECKPOINT) continue;
      this.comparisons = 0;
      await this.context.checkpoint();
    }
  }
}
