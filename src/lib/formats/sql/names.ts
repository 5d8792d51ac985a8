// Every name is quoted. One that Hop would leave bare is first folded as the database would fold it.
import type { ConnectionDefinition } from './connection';
import { LATER_KEYWORDS, POSTGRES_KEYWORDS } from './keywords';

const BARE = /^[A-Za-z_\P{ASCII}][\w$\P{ASCII}]*$/u;
const QUOTES = { mysql: '``', sqlserver: '[]' } as Readonly<Record<string, string | undefined>>;
const PART = /"((?:[^"]|"")+)"|`((?:[^`]|``)+)`|\[((?:[^\]]|\]\])+)\]|[\p{L}_][\p{L}\p{N}_$]*/gu;
const PATH = new RegExp(`^(?:${PART.source})(?:\\.(?:${PART.source}))*$`, 'u');

export class Names {
  /** `isSparing` is for SQL that people read: PostgreSQL's names are then bare where that means the same. */
  constructor(
    private readonly connection: ConnectionDefinition,
    private readonly isSparing = false,
  ) {}

  /** For a name exactly as the database has it, such as one from its catalog. */
  exact(name: string): string {
    if (this.isSparing && this.canBeBare(name)) return name;
    const [open, close] = QUOTES[this.connection.product] ?? '""';
    return open + name.replaceAll(close, close + close) + close;
  }

  /** For a name from a setting or a field. */
  quote(name: string): string {
    return this.partsOf(name)
      .map((part) => this.exact(part))
      .join('.');
  }

  table(schema: string, table: string): string {
    return this.pathOf(schema, table)
      .map((part) => this.exact(part))
      .join('.');
  }

  /** As the database has them, ending with the table's. */
  pathOf(schema: string, table: string): string[] {
    const own = this.partsOf(table);
    const within = schema || (own.length > 1 ? '' : this.connection.habits.preferredSchema);
    return within ? [...this.partsOf(within), ...own] : own;
  }

  /** Users may quote a name themselves, and may then join several with dots. */
  private partsOf(name: string): string[] {
    if (!/["`[]/.test(name) || !PATH.test(name)) return [this.fold(name)];
    return Array.from(name.matchAll(PART), ([bare, ...quoted]) => {
      const inner = quoted.find((text) => text !== undefined);
      const close = bare.at(-1)!;
      return inner === undefined ? this.fold(bare) : this.forceCase(inner.replaceAll(close + close, close));
    });
  }

  private fold(given: string): string {
    const { product, habits } = this.connection;
    const name = this.forceCase(given);
    if (product !== 'postgres' && product !== 'pglite') return name;
    const lower = name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    if (POSTGRES_KEYWORDS.has(lower)) return habits.keepsKeywordCase ? name : lower;
    return habits.quotesAll || !BARE.test(name) ? name : lower;
  }

  private forceCase(name: string): string {
    const { forcedCase } = this.connection.habits;
    return forcedCase === 'lower' ? name.toLowerCase() : forcedCase ? name.toUpperCase() : name;
  }

  private canBeBare(name: string): boolean {
    const { product, habits } = this.connection;
    if ((product !== 'postgres' && product !== 'pglite') || habits.quotesAll) return false;
    return (
      BARE.test(name) && !/[A-Z]/.test(name) && !POSTGRES_KEYWORDS.has(name) && !LATER_KEYWORDS.has(name)
    );
  }
}
