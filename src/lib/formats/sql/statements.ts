// Finds placeholders and the ends of statements, outside literals, quoted names and comments.
import type { Product } from '$lib/engine/database/link';

const COMMENTS = String.raw`--[^\n]*|\/\*[^]*?(?:\*\/|$)`;
const PLAIN_QUOTES = `'[^']*'?|"[^"]*"?`;
const WORDS = String.raw`[\p{L}_][\p{L}\p{N}_$]*`;
const POSTGRES = String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'?|\$([\p{L}_][\p{L}\p{N}_]*|)\$[^]*?(?:\$\1\$|$)|\?\?`;
const BRACKETS = String.raw`\[[^\]]*\]?`;
const BACKTICKS = '`[^`]*`?';

const OWN_TOKENS: Record<Product, string> = {
  postgres: POSTGRES,
  pglite: POSTGRES,
  duckdb: POSTGRES,
  mysql: String.raw`'(?:[^'\\]|\\[^])*'?|"(?:[^"\\]|\\[^])*"?|#[^\n]*|--(?=\S)|${BACKTICKS}`,
  sqlite: `${BRACKETS}|${BACKTICKS}`,
  sqlserver: BRACKETS,
};

function tokenPattern(product: Product): RegExp {
  return new RegExp(`${OWN_TOKENS[product]}|${COMMENTS}|${PLAIN_QUOTES}|${WORDS}|\\S`, 'gu');
}

function isComment(token: string, product: Product): boolean {
  if (product !== 'mysql') return /^(--|\/\*)/.test(token);
  return /^(--\s|#|\/\*(?!!))/.test(token);
}

/** Words, literals and single signs, without comments. */
export function tokensOf(sql: string, product: Product): RegExpExecArray[] {
  return [...sql.matchAll(tokenPattern(product))].filter(([token]) => !isComment(token, product));
}

export function countPlaceholders(sql: string, product: Product): number {
  return tokensOf(sql, product).filter(([token]) => token === '?').length;
}

/** Turns JDBC's `?` into the database's own. PostgreSQL's operator of that name is written `??`. */
export function withOwnPlaceholders(sql: string, product: Product): string {
  const prefix = product === 'sqlserver' ? '@p' : product === 'postgres' || product === 'pglite' ? '$' : '';
  let count = 0;
  if (!prefix) return sql;
  return sql.replace(tokenPattern(product), (token) =>
    token === '?' ? `${prefix}${++count} ` : token === '??' ? '?' : token,
  );
}

/** The first word, in lower case. */
export function verbOf(sql: string, product: Product): string {
  for (const [token] of sql.matchAll(tokenPattern(product)))
    if (token !== '(' && !isComment(token, product)) return token.toLowerCase();
  return '';
}

const HAS_BODY = /^(trigger|procedure|function|event)$/;
const ENDS_INNER = /^(if|loop|while|repeat)$/;

/** Without their semicolons. The BEGIN and END of a trigger or routine keep what is between them together. */
export function splitStatements(script: string, product: Product): string[] {
  const statements: string[] = [];
  const tokens = tokensOf(script, product);
  let [first, depth, isRoutine] = [0, 0, false];
  const wordAt = (index: number): string => tokens[index]?.[0].toLowerCase() ?? ';';
  for (let index = 0; index <= tokens.length; index++) {
    const word = wordAt(index);
    if (word === ';' && (depth <= 0 || index === tokens.length)) {
      const last = tokens[index - 1];
      if (index > first) statements.push(script.slice(tokens[first].index, last.index + last[0].length));
      [first, depth, isRoutine] = [index + 1, 0, false];
    } else if (!isRoutine) isRoutine = wordAt(first) === 'create' && HAS_BODY.test(word);
    else if (word === 'begin' || (word === 'case' && wordAt(index - 1) !== 'end')) depth++;
    else if (word === 'end' && !ENDS_INNER.test(wordAt(index + 1))) depth--;
  }
  return statements;
}
