import type { Batch } from '$lib/data/batch';
import { messageOf, RowError, UserError, type RowProblem } from '$lib/data/errors';
import { Withheld } from './confinement';
import { fileNameOf } from './paths';
import type { Failure } from './result';

const LONGEST_VALUE_SHOWN = 200;

/** An error that already knows where it happened. */
export class RunFailure extends UserError {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** A row's problem, placed in the whole stream. */
export class StreamError extends RowError {
  constructor(
    problem: RowProblem,
    /** From 1. */
    readonly rowNumber: number,
    readonly origin?: string,
    /** The rows that the problem's `row` is among. */
    readonly batch?: Batch,
  ) {
    super(problem);
  }
}

export interface Place {
  readonly file: string;
  readonly noun: 'Transform' | 'Action';
  readonly node: string;
}

/** One sentence with all that is known of where and why. */
export function failureAt({ file, noun, node }: Place, error: unknown): Failure {
  if (error instanceof RunFailure) return error.failure;
  const where = `${noun} '${node}' in ${fileNameOf(file)}`;
  if (error instanceof Withheld)
    return { file, node, message: `${where}: ${error.message}`, isWithheld: true };
  if (!(error instanceof RowError)) return { file, node, message: `${where}: ${explain(error)}` };
  const { field, value } = error.problem;
  const row = error instanceof StreamError ? error.rowNumber : undefined;
  const details = [
    where,
    row !== undefined &&
      `row ${row}${error instanceof StreamError && error.origin ? ` (${error.origin})` : ''}`,
    field && `field '${field}'`,
    value !== undefined && `value ${value === null ? 'null' : `'${shorten(value)}'`}`,
  ];
  return {
    file,
    node,
    row,
    field,
    value,
    message: `${details.filter(Boolean).join(', ')}: ${error.message}`,
  };
}

export function failureOf(error: unknown, file: string): Failure {
  return error instanceof RunFailure ? error.failure : { file, message: explain(error) };
}

function explain(error: unknown): string {
  return error instanceof UserError ? error.message : `Something unexpected went wrong: ${messageOf(error)}`;
}

export function shorten(value: string): string {
  const oneLine = value.slice(0, LONGEST_VALUE_SHOWN).replace(/\r/g, '\\r').replace(/\n/g, '\\n');
  return value.length > LONGEST_VALUE_SHOWN ? `${oneLine}…` : oneLine;
}
