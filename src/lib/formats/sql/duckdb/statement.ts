// What a statement's words tell about it.
import { splitStatements, tokensOf, verbOf } from '../statements';

interface Word {
  /** In lower case. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Within how many brackets. */
  readonly depth: number;
}

export class Statement {
  readonly words: Word[] = [];
  readonly verb: string;
  /** A query can be described and nested. A change counts rows, unless it returns them. */
  readonly kind: 'query' | 'change' | 'other';

  constructor(private readonly sql: string) {
    let depth = 0;
    for (const { 0: token, index } of tokensOf(sql, 'duckdb')) {
      if (/^[)\]}]$/.test(token)) depth--;
      this.words.push({ text: token.toLowerCase(), start: index, end: index + token.length, depth });
      if (/^[([{]$/.test(token)) depth++;
    }
    while (this.words.at(-1)?.text === ';') this.words.pop();
    const verb = verbOf(sql, 'duckdb');
    const change = this.words[this.find('insert', 'update', 'delete', 'merge')]?.text;
    this.verb = verb === 'with' && change ? change : verb;
    if (splitStatements(sql, 'duckdb').length !== 1) this.kind = 'other';
    else if (/^(select|from|values|table|with)$/.test(this.verb)) this.kind = 'query';
    else this.kind = /^(insert|update|delete|merge)$/.test(this.verb) ? 'change' : 'other';
  }

  /** The place of the first of these words outside brackets, or the end. */
  find(...texts: string[]): number {
    const index = this.words.findIndex(({ text, depth }) => depth === 0 && texts.includes(text));
    return index < 0 ? this.words.length : index;
  }

  has(...texts: string[]): boolean {
    return this.words.some(({ text }) => texts.includes(text));
  }

  /** How many parameters come before a word. */
  parametersBefore(index: number): number {
    return this.words.slice(0, index).filter(({ text }) => text === '?').length;
  }

  /** The SQL of a span of words, with what `parameter` gives in place of each question mark. */
  text(parameter: (index: number) => string, from = 0, to = this.words.length): string {
    let [text, count] = ['', this.parametersBefore(from)];
    this.words.slice(from, to).forEach(({ text: word, start, end }, index) => {
      text += this.sql.slice(index > 0 ? this.words[from + index - 1].end : start, start);
      text += word === '?' ? ` ${parameter(count++)} ` : this.sql.slice(start, end);
    });
    return text;
  }

  /** The span of the name of the table that a change changes. */
  get target(): [from: number, to: number] {
    const from = this.find(this.verb === 'update' ? 'update' : this.verb === 'delete' ? 'from' : 'into') + 1;
    let to = from + 1;
    // A doubled quote splits a name into words that touch.
    while (
      this.words[to]?.text === '.' ||
      this.words[to - 1]?.text === '.' ||
      (this.words[to]?.text[0] === '"' && this.words[to].start === this.words[to - 1].end)
    )
      to++;
    return [from, to];
  }
}
