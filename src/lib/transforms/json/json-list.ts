// The JSON of some rows of Enhanced JSON output, given out as they come.
import { compactJson, prettyJson, type JsonTree } from '$lib/data/json-text';
import { PLAIN_STYLE } from '$lib/formats/json/value';
import type { EnhancedJsonSettings } from './enhanced-json-output';

export type Members = Map<string, JsonTree>;
type Layout = Pick<EnhancedJsonSettings, 'block' | 'alwaysList' | 'byColumn' | 'pretty'>;

export class JsonList {
  rows = 0;
  /** It waits, since one item alone is no list. */
  private first: Members | undefined;
  private readonly columns = new Map<string, JsonTree[]>();

  constructor(
    private readonly layout: Layout,
    private readonly write: (text: string) => void,
  ) {}

  add(item: Members): void {
    const { byColumn, pretty } = this.layout;
    this.rows++;
    if (byColumn) {
      for (const [key, value] of item)
        if (!this.columns.get(key)?.push(value)) this.columns.set(key, [value]);
    } else if (this.rows === 1) {
      this.first = item;
    } else {
      if (this.rows === 2) this.write(this.opening(true) + this.print(this.first!));
      this.write((pretty ? ', ' : ',') + this.print(item));
    }
  }

  /** It can then be used again. */
  end(): void {
    const { byColumn, alwaysList, pretty, block } = this.layout;
    const isOneItem = byColumn || this.rows === 1;
    const isList = alwaysList || !isOneItem;
    if (isOneItem) this.write(this.opening(isList) + this.print(byColumn ? this.columns : this.first!));
    this.write((isList ? (pretty ? ' ]' : ']') : '') + (block ? (pretty ? '\n}' : '}') : ''));
    this.rows = 0;
    this.columns.clear();
  }

  private opening(isList: boolean): string {
    const { block, pretty } = this.layout;
    const key = PLAIN_STYLE.string(block);
    return (block && (pretty ? `{\n  ${key} : ` : `{${key}:`)) + (isList ? (pretty ? '[ ' : '[') : '');
  }

  private print(item: Members): string {
    if (this.layout.pretty) return prettyJson(item, this.layout.block ? '  ' : '');
    let text = '';
    for (const [key, value] of item) text += `${text && ','}${key}:${compactJson(value)}`;
    return `{${text}}`;
  }
}
