import type { Batch } from '$lib/data/batch';
import { UserError } from '$lib/data/errors';
import { defineAction, type ActionContext } from '$lib/engine/plugin/action';
import { wholeNumber } from '$lib/engine/resolve-settings';
import { succeeded, type Result } from '$lib/engine/result';
import type { Database } from '$lib/formats/sql/database';
import { choice, flag, text, type SettingsOf } from '$lib/model/settings/setting';
import {
  connectionSetting,
  DATABASE,
  schemaSetting,
  sqlSetting,
  tableSetting,
} from '$lib/formats/sql/settings';
import { CalendarClock, Tally5 } from 'lucide';
import { verdict } from '../outcomes';

const ROWS_AT_ONCE = 4096;
const custom = { isCustom: true };

const counting = {
  connection: connectionSetting(),
  isCustom: flag('is_custom_sql', { label: 'Count the rows of a query' }),
  schema: schemaSetting('schemaname', { when: { isCustom: false } }),
  table: tableSetting('tablename', { when: { isCustom: false } }),
  sql: sqlSetting('custom_sql', { required: true, when: custom }),
  hasVariables: flag('is_usevars', { label: 'Replace variables in the SQL', when: custom }),
  clearsRows: flag('clear_result_rows', { label: 'Clear the result rows', initial: true, when: custom }),
  addsRows: flag('add_rows_result', { label: "Add the query's rows to the result", when: custom }),
  test: choice('success_condition', {
    label: 'Succeeds if the count',
    initial: 'rows_count_greater',
    options: {
      rows_count_equal: 'Equals',
      rows_count_different: 'Differs from',
      rows_count_smaller: 'Is less than',
      rows_count_smaller_equal: 'Is at most',
      rows_count_greater: 'Is greater than',
      rows_count_greater_equal: 'Is at least',
    },
  }),
};
const BOUND = { label: 'Number of rows', initial: '0', variables: true };

type Context = ActionContext<SettingsOf<typeof counting> & { bound: string }>;

interface Count {
  readonly count: number;
  readonly holds: boolean;
  readonly rows: readonly Batch[];
}

async function countRows({ settings, variables }: Context, database: Database): Promise<Count> {
  const bound = wholeNumber(settings.bound, BOUND.label, 0);
  const rows: Batch[] = [];
  let count = 0;
  if (settings.isCustom) {
    const stream = await database.stream(
      settings.hasVariables ? variables.resolve(settings.sql) : settings.sql,
    );
    for (let batch; (batch = await stream.read(ROWS_AT_ONCE));) {
      count += batch.length;
      if (settings.addsRows) rows.push(batch);
    }
    await stream.close();
  } else {
    const table = database.names.table(settings.schema, settings.table);
    count = Number((await database.select(`SELECT COUNT(*) FROM ${table}`)).value(0, 0));
  }
  const holds = {
    rows_count_equal: count === bound,
    rows_count_different: count !== bound,
    rows_count_smaller: count < bound,
    rows_count_smaller_equal: count <= bound,
    rows_count_greater: count > bound,
    rows_count_greater_equal: count >= bound,
  }[settings.test];
  return { count, holds, rows };
}

function withRows({ settings }: Context, result: Result, rows: readonly Batch[]): Result {
  return { ...result, rows: [...(settings.isCustom && settings.clearsRows ? [] : result.rows), ...rows] };
}

export const evalTableContent = defineAction({
  type: 'EVAL_TABLE_CONTENT',
  name: 'Evaluate the rows of a table',
  category: DATABASE,
  tags: ['count', 'empty', 'condition', 'query'],
  icon: Tally5,
  help: 'Compares the number of rows in a table or query with a given one.',
  settings: { ...counting, bound: text('limit', BOUND) },
  async run(context) {
    const { connect } = await import('./tools');
    const { count, holds, rows } = await countRows(
      context,
      await connect(context, context.settings.connection),
    );
    const result = withRows(context, verdict(context, holds, `There are ${count} rows.`), rows);
    return { ...result, counts: { ...result.counts, read: count } };
  },
});

export const waitForSql = defineAction({
  type: 'WAIT_FOR_SQL',
  name: 'Wait for SQL',
  category: DATABASE,
  tags: ['poll', 'count', 'until', 'table', 'rows'],
  icon: CalendarClock,
  help: 'Waits until the number of rows in a table or query meets a condition.',
  settings: {
    ...counting,
    bound: text('rows_count_value', BOUND),
    timeout: text('maximum_timeout', {
      label: 'Time limit',
      help: 'In seconds. 0 means none.',
      initial: '0',
      variables: true,
    }),
    cycle: text('check_cycle_time', {
      label: 'Look every',
      help: 'In seconds.',
      initial: '60',
      variables: true,
    }),
    succeedsLate: flag('success_on_timeout', { label: 'Succeed at the time limit' }),
  },
  async run(context) {
    const { settings, previous } = context;
    const timeout = wholeNumber(settings.timeout, 'Time limit', 0);
    const given = wholeNumber(settings.cycle, 'Look every', 60);
    const cycle = given < 1 ? 60 : given;
    const end = timeout > 0 ? Date.now() + 1000 * timeout : Infinity;
    const { connect } = await import('./tools');
    for (;;) {
      // Anew each time, so that a long wait holds no connection.
      const database = await connect(context, settings.connection);
      const { count, holds, rows } = await countRows(context, database);
      await database.close();
      const left = end - Date.now();
      if (holds || (left <= 0 && settings.succeedsLate))
        return withRows(context, succeeded(previous), holds ? rows : []);
      if (left <= 0) throw new UserError(`After ${timeout} seconds there are ${count} rows.`);
      await context.sleep(Math.min(1000 * cycle, left));
    }
  },
});
