import { UserError } from '$lib/data/errors';

/** A fault at a place in a script, formula or expression. */
export class CodeError extends UserError {
  constructor(
    message: string,
    /** From 0. */
    readonly position: number,
  ) {
    super(message);
  }
}
