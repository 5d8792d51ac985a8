import type { Anchor } from '../ui/menu.svelte';

export type ColumnMark = 'new' | 'changed' | 'dropped';

/** What a grid's header offers besides sorting. */
export interface ColumnTools {
  readonly hasProfiles: boolean;
  /** The one to bring into view at first. */
  readonly firstNew?: number;
  markOf(column: number): ColumnMark | undefined;
  /** `row` is the place in the batch of the cell that is meant, if one is. */
  openMenu?(anchor: Anchor, column: number, row?: number): void;
  pick?(column: number): void;
}
