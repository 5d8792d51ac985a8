// A few statements for a database, asked and answered in one exchange.
import type { Field } from '$lib/data/field';
import type { PackedBatch } from '$lib/data/packing';
import type { Product, RowFailure } from '$lib/engine/database/link';
import type { VariableValues } from '$lib/engine/variables';
import type { JsonObject } from '$lib/model/json-document';

export const MOST_ROWS = 50_000;
export const MOST_SECONDS = 50;

export interface Statement {
  /** With the database's own placeholders. */
  readonly sql: string;
  /** The fields of its parameters. With them it is only described, and not run. */
  readonly describes?: readonly Field[];
  /** One row. */
  readonly parameters?: PackedBatch;
  /** The most rows wanted. Without it, more than `MOST_ROWS` are refused. */
  readonly limit?: number;
}

export interface StatementResult {
  readonly fields?: readonly Field[];
  readonly rows?: PackedBatch;
  /** The rows that it returned or matched. */
  readonly count?: number;
  /** The statements after it did not run. */
  readonly failure?: Omit<RowFailure, 'row'>;
}

export interface DatabaseQuestion {
  /** Hop's `rdbms` metadata, as it is stored. */
  readonly connection: JsonObject;
  /** They come before the server's own. */
  readonly variables?: VariableValues;
  /** The project's `variable-resolver` metadata. */
  readonly resolvers?: readonly JsonObject[];
  readonly statements: readonly Statement[];
}

export type DatabaseAnswer =
  { readonly product: Product; readonly results: readonly StatementResult[] } | { readonly refusal: string };
