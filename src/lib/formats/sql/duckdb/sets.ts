// DuckDB takes as long over one row as over thousands. So a plain statement that is to run for many rows of
// parameters is rewritten to run once, where that is sure to have the same effect.
import { columnOf, ROW_NUMBER, ROWS, type Parameter } from './parameters';
import type { Statement } from './statement';

/** Each takes the SQL of the table of parameters. */
export type SetForm =
  | { readonly kind: 'insert'; sql(rows: string): string }
  /** `query` has the row's number after its own columns, and at most two matches for each. */
  | { readonly kind: 'query'; sql(rows: string): string }
  /** `matches` gives a row's number, its count, and the most rows of parameters that share one of its matches. */
  | { readonly kind: 'change'; sql(rows: string): string; matches(rows: string): string };

/** Before a bracket, any other word may be a function whose result varies from call to call. */
const STEADY =
  /^(select|from|where|and|or|not|in|set|by|then|else|when|cast|coalesce|nullif|lower|upper|trim|min|max|count|sum|decimal|varchar)$/;
const WORD = /^[\p{L}_"]/u;

export function setFormOf(statement: Statement, parameters: readonly Parameter[]): SetForm | undefined {
  const { words, verb, kind } = statement;
  if (kind === 'other' || words[0].text !== verb || parameters.length === 0) return undefined;
  if (verb === 'insert') return insertForm(statement);
  const isSteady = words.every(
    ({ text }, index) => words[index + 1]?.text !== '(' || !WORD.test(text) || STEADY.test(text),
  );
  const isNested = words.slice(1).some(({ text }) => text === 'select');
  if (!isSteady || isNested || statement.find('where') === words.length) return undefined;
  if (verb === 'select') return queryForm(statement);
  return verb === 'update' || verb === 'delete' ? changeForm(statement, parameters) : undefined;
}

function insertForm(statement: Statement): SetForm | undefined {
  const { words } = statement;
  const [values, end] = [statement.find('values'), statement.find('returning')];
  const isOneRow =
    words[values + 1]?.text === '(' && words.slice(values + 2, end - 1).every(({ depth }) => depth > 0);
  if (words[1]?.text !== 'into' || !isOneRow || statement.has('select', 'from', 'default')) return undefined;
  const [head, row, tail] = [[0, values], [values + 2, end - 1], [end]].map((span) =>
    statement.text(columnOf, ...span),
  );
  return tail.includes(ROWS)
    ? undefined
    : { kind: 'insert', sql: (rows) => `${head} SELECT ${row} FROM ${rows} ${tail}` };
}

function queryForm(statement: Statement): SetForm | undefined {
  const [where, end] = [statement.find('where'), statement.find('order', 'limit', 'offset')];
  const isOnlyFiltered =
    statement.parametersBefore(where) === 0 &&
    statement.parametersBefore(end) === statement.parametersBefore(Infinity);
  if (
    !isOnlyFiltered ||
    statement.has('limit', 'offset', 'fetch', 'group', 'having', 'qualify', 'sample', 'tablesample')
  )
    return undefined;
  // Its order matters only among several matches, and those are asked for again.
  const inner = statement.text(columnOf, 0, end);
  return {
    kind: 'query',
    sql: (rows) =>
      `SELECT sluice_found.*, ${ROW_NUMBER} FROM ${rows}, LATERAL (${inner}) AS sluice_found QUALIFY row_number() OVER (PARTITION BY ${ROW_NUMBER}) <= 2`,
  };
}

function changeForm(statement: Statement, parameters: readonly Parameter[]): SetForm | undefined {
  const [from, to] = statement.target;
  const where = statement.find('where');
  const isUpdate = statement.verb === 'update';
  const isPlain = isUpdate ? statement.find('set') === to && !statement.has('from') : where === to;
  if (!isPlain || statement.has('returning') || (isUpdate && changesItsKeys(statement, parameters)))
    return undefined;
  const [head, table, condition] = [[0, where], [from, to], [where]].map((span) =>
    statement.text(columnOf, ...span),
  );
  return {
    kind: 'change',
    sql: (rows) => `${head} ${isUpdate ? 'FROM' : 'USING'} ${rows} ${condition}`,
    matches: (rows) =>
      `SELECT sluice_row, count(*), max(rivals) FROM (SELECT ${ROW_NUMBER}, count(*) OVER (PARTITION BY ${table}.rowid) AS rivals FROM ${table}, ${rows} ${condition}) GROUP BY 1`,
  };
}

/** Whether one row's update could decide what a later one matches. Setting a key to what it was sought by cannot. */
function changesItsKeys(statement: Statement, parameters: readonly Parameter[]): boolean {
  const { words } = statement;
  const [set, where] = [statement.find('set'), statement.find('where')];
  const nameAt = (index: number): string => words[index].text.replaceAll('"', '');
  const equalled = (index: number): Parameter | undefined =>
    words[index + 1]?.text === '=' &&
    words[index + 2]?.text === '?' &&
    /^(,|\)|where|and|)$/.test(words[index + 3]?.text ?? '')
      ? parameters[statement.parametersBefore(index)]
      : undefined;
  const places = [...words.keys()];
  const assigned = places.filter(
    (index) =>
      index > set && index < where && words[index - 1].depth === 0 && /^(set|,)$/.test(words[index - 1].text),
  );
  return assigned.some((index) => {
    if (words[index + 1].text !== '=') return true;
    return places.some((sought) => {
      if (sought < where || nameAt(sought) !== nameAt(index)) return false;
      const [given, key] = [equalled(index), equalled(sought)];
      return (
        !given ||
        !key ||
        statement.has('or', 'not', 'case') ||
        given.texts.some((text, row) => text !== key.texts[row])
      );
    });
  });
}
