/** A fault in the user's files, settings or data. Its message is shown as it is, with no stack trace. */
export class UserError extends Error {}

/** One value that cannot be read, converted or computed. The message says why; the engine adds where. */
export class ValueError extends UserError {}

/** What is wrong with one row of a batch. */
export interface RowProblem {
  /** Index in the batch. */
  readonly row: number;
  readonly field: string;
  /** The offending value as text, where there is one. */
  readonly value?: string | null;
  readonly message: string;
  /** Goes into an error hop's code field. */
  readonly code?: string;
  /** How many faults it stands for; 1 unless given. */
  readonly count?: number;
  /** The error hop then gets the row once for each of its problems. */
  readonly standsAlone?: boolean;
  /** A failure then does not show its row. */
  readonly isConfidential?: boolean;
}

/** Takes a row's problem. If it returns, the kernel leaves a null in that row and goes on. */
export type ReportProblem = (problem: RowProblem) => void;

export class RowError extends UserError {
  constructor(readonly problem: RowProblem) {
    super(problem.message);
  }
}

export const throwProblem: ReportProblem = (problem) => {
  throw new RowError(problem);
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const EXCERPT_LENGTH = 80;

/** As much of a value as suits a message. */
export function excerpt(text: string): string {
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text;
}
